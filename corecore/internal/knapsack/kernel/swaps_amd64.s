// The vector twins of swaps.go. A SwapRow is 128 bytes.

#include "go_asm.h"
#include "textflag.h"

// ADD adds one row to the sums a and b of the column going out at byte offset o of its group.
// The lanes are in v0 and v1, and t and u are scratch.
#define ADD(o, a, b, v0, v1, t, u) \
	VPBROADCASTD o(R9), t; \
	VPSUBUSW     t, v0, u; \
	VPADDUSW     u, a, a; \
	VPSUBUSW     t, v1, u; \
	VPADDUSW     u, b, b

#define CLEAR \
	VPXOR X0, X0, X0; \
	VPXOR X1, X1, X1; \
	VPXOR X2, X2, X2; \
	VPXOR X3, X3, X3; \
	VPXOR X4, X4, X4; \
	VPXOR X5, X5, X5; \
	VPXOR X6, X6, X6; \
	VPXOR X7, X7, X7

// SCORE adds the costs to the sum a, of the lanes at byte offset at, and stores it.
#define SCORE512(o, at, a, least, feasible) \
	VPTESTNMW a, a, K1; \
	VPADDUSW  at(R12), a, a; \
	VPADDUSW  Z10, a, a; \
	VMOVDQU64 a, (32*o+at)(DI); \
	VPMINUW   a, least, least; \
	VPMINUW   a, feasible, K1, feasible

#define FINISH512(o, a, b) \
	VPBROADCASTD o(R10), Z10; \
	SCORE512(o, 0, a, Z12, Z14); \
	SCORE512(o, 64, b, Z13, Z15)

#define SCORE2(o, at, a, least, feasible) \
	VPCMPEQW Y8, a, Y11; \
	VPCMPEQW Y8, Y11, Y11; \
	VPADDUSW at(R12), a, a; \
	VPADDUSW Y10, a, a; \
	VMOVDQU  a, (32*o+at)(DI); \
	VPMINUW  a, least, least; \
	VPOR     a, Y11, Y11; \
	VPMINUW  Y11, feasible, feasible

#define FINISH2(o, a, b) \
	VPBROADCASTD o(R10), Y10; \
	SCORE2(o, 0, a, Y12, Y14); \
	SCORE2(o, 32, b, Y13, Y15)

// func scoreSwaps(s *Swaps)
TEXT ·scoreSwaps(SB), NOSPLIT, $0-8
	MOVQ s+0(FP), AX
	CMPQ Swaps_Kind(AX), $const_Plain
	JNE  vector
	JMP  ·scoreSwapsPlain(SB)

vector:
	MOVQ Swaps_In(AX), SI
	MOVQ (Swaps_In+8)(AX), R8
	MOVQ Swaps_Excess(AX), BX
	MOVQ Swaps_Shifted(AX), DI
	MOVQ R8, CX
	XORQ R13, R13                    // the byte offset of the lanes in hand
	CMPQ Swaps_Kind(AX), $const_AVX2
	JEQ  shift2

shift512:
	VPBROADCASTD (BX), Z0
	VPADDW       (SI), Z0, Z1
	VPADDW       64(SI), Z0, Z2
	VMOVDQU64    Z1, (DI)
	VMOVDQU64    Z2, 64(DI)
	ADDQ         $4, BX
	ADDQ         $128, SI
	ADDQ         $128, DI
	DECQ         CX
	JNE          shift512

	MOVQ       Swaps_Out(AX), R9
	MOVQ       Swaps_OutCost(AX), R10
	MOVQ       (Swaps_OutCost+8)(AX), R11
	MOVQ       Swaps_InCost(AX), R12
	MOVQ       Swaps_Scores(AX), DI
	VPTERNLOGD $0xff, Z12, Z12, Z12
	VMOVDQA64  Z12, Z13
	VMOVDQA64  Z12, Z14
	VMOVDQA64  Z12, Z15

group512:
	CLEAR
	MOVQ      Swaps_Shifted(AX), SI
	MOVQ      R8, CX

row512:
	VMOVDQU64 (SI), Z8
	VMOVDQU64 64(SI), Z9
	ADD(0, Z0, Z1, Z8, Z9, Z10, Z11)
	ADD(4, Z2, Z3, Z8, Z9, Z10, Z11)
	ADD(8, Z4, Z5, Z8, Z9, Z10, Z11)
	ADD(12, Z6, Z7, Z8, Z9, Z10, Z11)
	ADDQ      $128, SI
	ADDQ      $16, R9
	DECQ      CX
	JNE       row512
	FINISH512(0, Z0, Z1)
	FINISH512(4, Z2, Z3)
	FINISH512(8, Z4, Z5)
	FINISH512(12, Z6, Z7)
	ADDQ      $512, DI
	ADDQ      $16, R10
	SUBQ      $const_SwapGroup, R11
	JNE       group512
	MOVQ      Swaps_Least(AX), DI
	VMOVDQU64 Z12, (DI)
	VMOVDQU64 Z13, 64(DI)
	MOVQ      Swaps_Feasible(AX), DI
	VMOVDQU64 Z14, (DI)
	VMOVDQU64 Z15, 64(DI)
	VZEROUPPER
	RET

#define SHIFT(at) \
	VPADDW  at(SI), Y0, Y1; \
	VMOVDQU Y1, at(DI)

shift2:
	VPBROADCASTD (BX), Y0
	SHIFT(0)
	SHIFT(32)
	SHIFT(64)
	SHIFT(96)
	ADDQ         $4, BX
	ADDQ         $128, SI
	ADDQ         $128, DI
	DECQ         CX
	JNE          shift2

half2:
	MOVQ     Swaps_Out(AX), R9
	MOVQ     Swaps_OutCost(AX), R10
	MOVQ     (Swaps_OutCost+8)(AX), R11
	MOVQ     Swaps_InCost(AX), R12
	ADDQ     R13, R12
	MOVQ     Swaps_Scores(AX), DI
	ADDQ     R13, DI
	VPCMPEQW Y12, Y12, Y12
	VMOVDQA  Y12, Y13
	VMOVDQA  Y12, Y14
	VMOVDQA  Y12, Y15

group2:
	CLEAR
	MOVQ    Swaps_Shifted(AX), SI
	ADDQ    R13, SI
	MOVQ    R8, CX

row2:
	VMOVDQU (SI), Y8
	VMOVDQU 32(SI), Y9
	ADD(0, Y0, Y1, Y8, Y9, Y10, Y11)
	ADD(4, Y2, Y3, Y8, Y9, Y10, Y11)
	ADD(8, Y4, Y5, Y8, Y9, Y10, Y11)
	ADD(12, Y6, Y7, Y8, Y9, Y10, Y11)
	ADDQ    $128, SI
	ADDQ    $16, R9
	DECQ    CX
	JNE     row2
	VPXOR   X8, X8, X8
	FINISH2(0, Y0, Y1)
	FINISH2(4, Y2, Y3)
	FINISH2(8, Y4, Y5)
	FINISH2(12, Y6, Y7)
	ADDQ    $512, DI
	ADDQ    $16, R10
	SUBQ    $const_SwapGroup, R11
	JNE     group2
	MOVQ    Swaps_Least(AX), DI
	VMOVDQU Y12, (DI)(R13*1)
	VMOVDQU Y13, 32(DI)(R13*1)
	MOVQ    Swaps_Feasible(AX), DI
	VMOVDQU Y14, (DI)(R13*1)
	VMOVDQU Y15, 32(DI)(R13*1)
	XORQ    $64, R13
	JNE     half2
	VZEROUPPER
	RET

// EQUAL sets r to a bit for each of the 32 lanes in a and b that equals Y4. Packing
// works within halves, so the quarters are put back in order.
#define EQUAL(a, b, r) \
	VPCMPEQW  a, Y4, a; \
	VPCMPEQW  b, Y4, b; \
	VPACKSSWB b, a, a; \
	VPERMQ    $0xd8, a, a; \
	VPMOVMSKB a, r

// func bestSwap(s *Swaps, row *SwapRow) uint32
TEXT ·bestSwap(SB), NOSPLIT, $0-20
	MOVQ s+0(FP), AX
	CMPQ Swaps_Kind(AX), $const_Plain
	JNE  vector
	JMP  ·bestSwapPlain(SB)

vector:
	MOVQ         row+8(FP), SI
	VMOVDQU      (SI), Y0
	VMOVDQU      32(SI), Y1
	VMOVDQU      64(SI), Y2
	VMOVDQU      96(SI), Y3
	VPMINUW      Y0, Y1, Y4
	VPMINUW      Y2, Y3, Y5
	VPMINUW      Y5, Y4, Y4
	VEXTRACTI128 $1, Y4, X5
	VPMINUW      X5, X4, X4
	VPHMINPOSUW  X4, X4
	VMOVD        X4, AX
	VPBROADCASTW X4, Y4
	EQUAL(Y0, Y1, BX)
	EQUAL(Y2, Y3, CX)
	SHLQ         $32, CX
	ORQ          CX, BX
	TZCNTQ       BX, BX
	SHLL         $16, AX
	ORL          BX, AX
	MOVL         AX, ret+16(FP)
	VZEROUPPER
	RET
