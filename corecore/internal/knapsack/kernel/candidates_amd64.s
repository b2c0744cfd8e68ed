// The vector twins of candidates.go.

#include "go_asm.h"
#include "textflag.h"
#include "vector_amd64.h"

// SCORE_ROW takes the squared norm of the row whose Basic is at R11 from X7, and keeps the best key in X0.
#define SCORE_ROW \
	VADDSD  TINY, X7, X7; \
	VMINSD  (Basic_Room+0)(R11), X3, X8; \
	VMINSD  (Basic_Room+8)(R11), X8, X8; \
	VMINSD  Basic_Tag(R11), X8, X8; \
	VSUBSD  (Shared_Tolerances+Tolerances_Whole)(BX), X8, X8; \
	VDIVSD  X7, X8, X8; \
	VANDNPD X8, X4, X8; \
	VORPD   X5, X8, X8; \
	VMAXSD  X8, X0, X0; \
	VPADDQ  X6, X5, X5; \
	ADDQ    $32, R11; \
	ADDQ    $64, SI

// START_ROWS sets up SCORE_ROW.
#define START_ROWS \
	MOVQ    Tableau_Cells(AX), SI; \
	MOVQ    Tableau_Basic(AX), R11; \
	VXORPD  X0, X0, X0; \
	VMOVSD  FRACTION_CAP, X3; \
	VMOVSD  ROW_MASK, X4; \
	VXORPD  X5, X5, X5; \
	VMOVSD  INT1, X6

// func candidates(t *Tableau, soft float64) (rowKey, colKey uint64)
TEXT ·candidates(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), AX
	OPEN
	XORQ R9, R9
	CMPQ Shared_Kind(BX), $const_AVX2
	JEQ  avx2
	JGT  avx512
	JMP  ·candidatesPlain(SB)

avx512:
	VXORPD       X0, X0, X0
	VXORPD       X1, X1, X1
	VBROADCASTSD soft+8(FP), Z2
	VBROADCASTSD ONE, Z3
	VBROADCASTSD Shared_IndexMask(BX), Z5
	VMOVUPD      laneIndex<>(SB), Z6

block512:
	VMOVUPD (SI), Z7
	CMPQ    R9, $(64*const_scoredBlocks)
	JEQ     costliest512
	VADDPD  Z2, Z7, Z8
	VDIVPD  Z8, Z3, Z8
	VMOVUPD Z8, Shared_weights(BX)(R9*1)
	ADDQ    $64, R9

costliest512:
	VCMPPD      $2, 64(SI), Z1, K1     // 0 ≤ tag
	VCMPPD.BCST LESS, INF, Z7, K1, K1
	VADDPD.BCST TINY, Z7, Z7
	VPTERNLOGQ  $0xd8, Z5, Z6, Z7
	VMAXPD      Z7, Z0, K1, Z0
	VPADDQ.BCST INT8, Z6, Z6
	ADDQ        DX, SI
	DECQ        CX
	JNE         block512
	FOLD8(VMAXPD, Z0, Y0, X0)
	VMOVSD X0, colKey+24(FP)
	START_ROWS

row512:
	VXORPD X7, X7, X7
	MOVQ   SI, DI
	XORQ   CX, CX

sum512:
	VMOVUPD     128(DI), Z8
	VMULPD      Shared_weights(BX)(CX*1), Z8, Z8
	VFMADD231PD Z8, Z8, Z7
	ADDQ        DX, DI
	ADDQ        $64, CX
	CMPQ        CX, R9
	JNE         sum512
	FOLD8(VADDPD, Z7, Y7, X7)
	SCORE_ROW
	DECQ        R8
	JNE         row512
	JMP         done

#define WEIGH_HALF(at) \
	VADDPD  at(SI), Y2, Y8; \
	VDIVPD  Y8, Y3, Y8; \
	VMOVUPD Y8, (Shared_weights+at)(BX)(R9*1)

#define COSTLIEST_HALF(at) \
	VMOVUPD at(SI), Y7; \
	VCMPPD  LESS, Y9, Y7, Y8; \
	VCMPPD  $2, (64+at)(SI), Y1, Y12; \
	VANDPD  Y12, Y8, Y8; \
	VADDPD  Y10, Y7, Y7; \
	VANDNPD Y7, Y5, Y7; \
	VORPD   Y6, Y7, Y7; \
	VANDPD  Y8, Y7, Y7; \
	VMAXPD  Y7, Y0, Y0; \
	VPADDQ  Y11, Y6, Y6

avx2:
	VXORPD       X0, X0, X0
	VXORPD       X1, X1, X1
	VBROADCASTSD soft+8(FP), Y2
	VBROADCASTSD ONE, Y3
	VBROADCASTSD Shared_IndexMask(BX), Y5
	VMOVUPD      laneIndex<>(SB), Y6
	VBROADCASTSD INF, Y9
	VBROADCASTSD TINY, Y10
	VBROADCASTSD INT4, Y11

block2:
	CMPQ R9, $(64*const_scoredBlocks)
	JEQ  costliest2
	WEIGH_HALF(0)
	WEIGH_HALF(32)
	ADDQ $64, R9

costliest2:
	COSTLIEST_HALF(0)
	COSTLIEST_HALF(32)
	ADDQ DX, SI
	DECQ CX
	JNE  block2
	FOLD4(VMAXPD, Y0, X0)
	VMOVSD X0, colKey+24(FP)
	START_ROWS

row2:
	VXORPD X7, X7, X7
	VXORPD X9, X9, X9
	MOVQ   SI, DI
	XORQ   CX, CX

sum2:
	VMOVUPD     128(DI), Y8
	VMULPD      Shared_weights(BX)(CX*1), Y8, Y8
	VFMADD231PD Y8, Y8, Y7
	VMOVUPD     160(DI), Y8
	VMULPD      (Shared_weights+32)(BX)(CX*1), Y8, Y8
	VFMADD231PD Y8, Y8, Y9
	ADDQ        DX, DI
	ADDQ        $64, CX
	CMPQ        CX, R9
	JNE         sum2
	VADDPD      Y9, Y7, Y7
	FOLD4(VADDPD, Y7, X7)
	SCORE_ROW
	DECQ        R8
	JNE         row2

done:
	VMOVSD X0, rowKey+16(FP)
	VZEROUPPER
	RET
