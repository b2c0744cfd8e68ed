// The vector twins of sift_plain.go.

#include "go_asm.h"
#include "textflag.h"

DATA levels<>+0(SB)/2, $const_LevelBase
DATA levels<>+2(SB)/2, $127
DATA levels<>+4(SB)/2, $128
GLOBL levels<>(SB), RODATA|NOPTR, $6

// LEVELS puts the levels of the query at SI, each plus 128, in the words at R11, and starts on the blocks.
#define LEVELS \
	VPBROADCASTW levels<>+0(SB), Y13; \
	VMOVDQU      (SI), Y12; \
	VPSUBUSW     Y13, Y12, Y12; \
	VPSRLW       $const_levelShift, Y12, Y12; \
	VPBROADCASTW levels<>+2(SB), Y13; \
	VPMINUW      Y13, Y12, Y12; \
	VPBROADCASTW levels<>+4(SB), Y13; \
	VPOR         Y13, Y12, Y12; \
	VMOVDQU      Y12, (R11); \
	MOVQ         R8, BX; \
	XORL         CX, CX

// SPREAD fills the registers r0 to r3 with four levels.
#define SPREAD(at, r0, r1, r2, r3) \
	VPBROADCASTB (at+0)(R11), r0; \
	VPBROADCASTB (at+2)(R11), r1; \
	VPBROADCASTB (at+4)(R11), r2; \
	VPBROADCASTB (at+6)(R11), r3

// RECORD writes a hit with the lanes in AX, keeps it only if there are any, and tests for the last block.
#define RECORD \
	MOVL  DX, Hit_Query(DI); \
	MOVL  CX, Hit_Block(DI); \
	MOVQ  AX, Hit_Lanes(DI); \
	NEGQ  AX; \
	SBBQ  AX, AX; \
	ANDQ  $Hit__size, AX; \
	ADDQ  AX, DI; \
	ADDQ  $(const_SieveTests*const_SieveLanes), BX; \
	INCL  CX; \
	CMPQ  CX, Query_Blocks(SI)

#define NEXT_QUERY \
	ADDQ $Query__size, SI; \
	INCQ DX; \
	CMPQ DX, R9

// FIT512 ands two more tests into Z12.
#define FIT512(test, r0, r1) \
	VPSUBB     (64*test)(BX), r0, Z13; \
	VPSUBB     (64*test+64)(BX), r1, Z14; \
	VPTERNLOGD $0x80, Z14, Z13, Z12

// FIT2 ands one more test into Y12 and Y13.
#define FIT2(test, r) \
	VPSUBB (64*test)(BX), r, Y14; \
	VPAND  Y14, Y12, Y12; \
	VPSUBB (64*test+32)(BX), r, Y14; \
	VPAND  Y14, Y13, Y13

// func sift(s *Sieve) (hits int)
TEXT ·sift(SB), NOSPLIT, $0-16
	MOVQ s+0(FP), AX
	CMPQ Sieve_Kind(AX), $const_Plain
	JNE  vector
	JMP  ·siftPlain(SB)

vector:
	MOVQ Sieve_Blocks(AX), R8
	MOVQ Sieve_Queries(AX), SI
	MOVQ (Sieve_Queries+8)(AX), R9
	MOVQ Sieve_Hits(AX), DI
	MOVQ DI, R10
	LEAQ Sieve_levels(AX), R11
	XORL DX, DX
	TESTQ R9, R9
	JEQ  done
	CMPQ Sieve_Kind(AX), $const_AVX2
	JEQ  query2

query512:
	LEVELS
	SPREAD(0, Z0, Z1, Z2, Z3)
	SPREAD(8, Z4, Z5, Z6, Z7)
	SPREAD(16, Z8, Z9, Z10, Z11)

block512:
	VPSUBB   (BX), Z0, Z12
	VPSUBB   64(BX), Z1, Z13
	VPANDD   Z13, Z12, Z12
	FIT512(2, Z2, Z3)
	FIT512(4, Z4, Z5)
	FIT512(6, Z6, Z7)
	FIT512(8, Z8, Z9)
	FIT512(10, Z10, Z11)
	VPMOVB2M Z12, K1
	KMOVQ    K1, AX
	RECORD
	JLT      block512
	NEXT_QUERY
	JNE      query512
	JMP      done

query2:
	LEVELS
	SPREAD(0, Y0, Y1, Y2, Y3)
	SPREAD(8, Y4, Y5, Y6, Y7)
	SPREAD(16, Y8, Y9, Y10, Y11)

block2:
	VPSUBB    (BX), Y0, Y12
	VPSUBB    32(BX), Y0, Y13
	FIT2(1, Y1)
	FIT2(2, Y2)
	FIT2(3, Y3)
	FIT2(4, Y4)
	FIT2(5, Y5)
	FIT2(6, Y6)
	FIT2(7, Y7)
	FIT2(8, Y8)
	FIT2(9, Y9)
	FIT2(10, Y10)
	FIT2(11, Y11)
	VPMOVMSKB Y12, AX
	VPMOVMSKB Y13, R12
	SHLQ      $32, R12
	ORQ       R12, AX
	RECORD
	JLT       block2
	NEXT_QUERY
	JNE       query2

done:
	SUBQ R10, DI
	SHRQ $4, DI
	MOVQ DI, hits+8(FP)
	VZEROUPPER
	RET
