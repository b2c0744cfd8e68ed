// The vector twins of dual.go. A step is a chain of short dependent operations, so the whole
// loop is here, where its values stay in registers. The scalar parts serve both instruction sets.

#include "go_asm.h"
#include "textflag.h"
#include "vector_amd64.h"

#define ACCOUNT(field) (Tableau_Bound+field)(R12)
#define TOLERANCE(field) (Shared_Tolerances+field)(BX)
#define UPDATE(field) (Shared_update+field)(BX)

// LOCATE sets R14 to the address of the cost of column R13.
#define LOCATE \
	MOVQ  R13, R14; \
	SHRQ  $3, R14; \
	IMULQ DX, R14; \
	MOVL  R13, AX; \
	ANDL  $7, AX; \
	LEAQ  (SI)(AX*8), AX; \
	ADDQ  AX, R14

#define RATIO_HALF(at) \
	VMOVUPD     (128+at)(DI)(R10*1), Y7; \
	VANDPD      Y9, Y7, Y8; \
	VADDPD      Y8, Y1, Y1; \
	VFMSUB213PD Y3, Y2, Y7; \
	VADDPD      at(DI), Y4, Y8; \
	VDIVPD      Y8, Y7, Y7; \
	VANDNPD     Y7, Y5, Y7; \
	VORPD       Y6, Y7, Y7; \
	VMAXPD      Y7, Y0, Y0; \
	VPADDQ      Y10, Y6, Y6

#define UPDATE_HALF(at, u) \
	VPCMPEQQ     Y1, Y2, Y9; \
	VMULPD       (128+at)(SI)(R10*1), Y3, u; \
	VMOVUPD      at(SI), Y7; \
	VFNMADD231PD u, Y4, Y7; \
	VMAXPD       Y6, Y7, Y7; \
	VMOVUPD      (64+at)(SI), Y8; \
	VBLENDVPD    Y9, Y10, u, u; \
	VBLENDVPD    Y9, Y11, Y7, Y7; \
	VBLENDVPD    Y9, Y12, Y8, Y8; \
	VCMPPD       GREATER, Y5, Y7, Y9; \
	VANDNPD      Y9, Y8, Y9; \
	VBLENDVPD    Y9, Y13, Y7, Y7; \
	VMOVUPD      Y7, at(DI); \
	VMOVUPD      Y8, (64+at)(DI); \
	VMOVMSKPD    Y9, AX; \
	POPCNTL      AX, AX; \
	ADDQ         AX, R13; \
	VBROADCASTSD INT4, Y9; \
	VPADDQ       Y9, Y1, Y1

// KEEP_WORST keys the two rooms in x by the numbers in X3, and keeps the least in X1.
#define KEEP_WORST(x) \
	VANDNPD x, X5, x; \
	VORPD   X3, x, x; \
	VMINPD  x, X1, X1

// func dualSimplex(src, dst *Tableau, m *Move) Status
//
// Throughout: BX shared, DX bytes in a block, R8 bytes of factors, R9 move, R11 source, R12 destination.
// In a step: SI source cells, R10 byte offset of the row, R13 column, R14 its address, X11 theta.
TEXT ·dualSimplex(SB), NOSPLIT, $0-32
	MOVQ src+0(FP), AX
	OPEN
	CMPQ Shared_Kind(BX), $const_Plain
	JNE  vector
	JMP  ·dualSimplexPlain(SB)

vector:
	MOVQ   AX, R11
	MOVQ   dst+8(FP), R12
	MOVQ   m+16(FP), R9
	SHLQ   $3, R8
	MOVQ   Move_Row(R9), R10
	MOVQ   Move_Col(R9), R13
	SHLQ   $6, R10
	JMI    flip
	VXORPD X1, X1, X1
	TESTQ  R13, R13
	JGE    chosen

ratio:
	MOVQ   Tableau_Blocks(R12), CX
	MOVQ   SI, DI
	MOVQ   Move_Side(R9), AX
	LEAQ   SIGNS, R14
	VXORPD X0, X0, X0                  // best key
	VXORPD X1, X1, X1                  // norm
	CMPQ   Shared_Kind(BX), $const_AVX2
	JEQ    ratio2

	VBROADCASTSD 8(R14)(AX*8), Z2
	VBROADCASTSD TOLERANCE(Tolerances_Noise), Z3
	VBROADCASTSD TOLERANCE(Tolerances_Tie), Z4
	VBROADCASTSD Shared_IndexMask(BX), Z5
	VMOVUPD      laneIndex<>(SB), Z6

ratioBlock512:
	VMOVUPD     128(DI)(R10*1), Z7
	VANDPD.BCST ABS, Z7, Z8
	VADDPD      Z8, Z1, Z1
	VFMSUB213PD Z3, Z2, Z7
	VADDPD      (DI), Z4, Z8
	VDIVPD      Z8, Z7, Z7
	VPTERNLOGQ  $0xd8, Z5, Z6, Z7 // the index where the mask is set, else the score
	VMAXPD      Z7, Z0, Z0
	VPADDQ.BCST INT8, Z6, Z6
	ADDQ        DX, DI
	DECQ        CX
	JNE         ratioBlock512
	FOLD8(VMAXPD, Z0, Y0, X0)
	FOLD8(VADDPD, Z1, Y1, X1)
	JMP         ratioDone

ratio2:
	VBROADCASTSD 8(R14)(AX*8), Y2
	VBROADCASTSD TOLERANCE(Tolerances_Noise), Y3
	VBROADCASTSD TOLERANCE(Tolerances_Tie), Y4
	VBROADCASTSD Shared_IndexMask(BX), Y5
	VMOVUPD      laneIndex<>(SB), Y6
	VBROADCASTSD ABS, Y9
	VBROADCASTSD INT4, Y10

ratioBlock2:
	RATIO_HALF(0)
	RATIO_HALF(32)
	ADDQ DX, DI
	DECQ CX
	JNE  ratioBlock2
	FOLD4(VMAXPD, Y0, X0)
	FOLD4(VADDPD, Y1, X1)

ratioDone:
	VMOVQ X0, R13
	CMPQ  R13, Shared_IndexMask(BX)
	JLS   noColumn
	ANDQ  Shared_IndexMask(BX), R13

chosen:
	LOCATE
	VMOVSD      128(R14)(R10*1), X2                    // entry
	VMOVSD      ONE, X13
	VMOVSD      ABS, X14
	VDIVSD      X2, X13, X4                            // scale
	VANDPD      X14, X4, X5                            // inverse
	VMOVSD      Move_Distance(R9), X12
	VMULSD      X5, X12, X11
	VMOVSD      (R14), X3                              // cost
	VMULSD      X3, X5, X6                             // rate
	VADDSD      X13, X1, X1
	VMOVSD      Shared_NoiseError(BX), X7
	VFMADD231SD ACCOUNT(Bound_Residual), X1, X7     // row error
	VMOVSD      ACCOUNT(Bound_Value), X8
	VFNMADD231SD X6, X12, X8
	VMOVSD      ACCOUNT(Bound_StepError), X9
	VMOVSD      MARGIN_GROWTH, X10
	VFMADD231SD ACCOUNT(Bound_Margin), X10, X9
	VFMADD231SD X6, X7, X9
	VADDSD      X8, X9, X10
	VUCOMISD    Shared_Cutoff(BX), X10
	JCS         pruned
	VANDPD      X14, X2, X7
	VUCOMISD    TOLERANCE(Tolerances_LeastPivot), X7
	JCS         noPivot

	VMOVSD      X4, UPDATE(update_scale)
	VMOVSD      X3, UPDATE(update_cost)
	MOVQ        Move_Side(R9), AX
	LEAQ        SIGNS, CX
	VMOVSD      (CX)(AX*8), X7
	VSUBSD      X7, X2, X2
	VMOVSD      X2, UPDATE(update_factor)
	VFMADD213SD X13, X4, X7
	VMOVSD      X7, UPDATE(update_corner)
	VADDSD      Move_AddedCost(R9), X6, X6
	VADDSD      X12, X1, X1
	VFMADD213SD X13, X5, X1

	// X1 growth, X6 new cost, X8 value, X9 margin, X10 their sum.
prepared:
	VMOVSD X6, UPDATE(update_newCost)
	VMOVSD X1, UPDATE(update_growth)
	VMOVSD X8, ACCOUNT(Bound_Value)
	VMOVSD X9, ACCOUNT(Bound_Margin)
	VSUBSD Shared_Cutoff(BX), X10, X10
	VMOVSD X10, UPDATE(update_gap)

	// The basic variables, one at a time, while the column is gathered into factors.
	MOVQ      Tableau_Basic(R11), CX
	MOVQ      Tableau_Basic(R12), DI
	VXORPD    X0, X0, X0
	VMOVDDUP  X11, X2
	VADDSUBPD X2, X0, X2             // −θ, θ, 0, 0
	VMOVDDUP  INF, X1
	VMOVUPD   laneIndex<>(SB), X3
	VMOVDDUP  INT2, X4
	VMOVDDUP  ROW_MASK, X5
	VMOVDDUP  ABS, X6
	XORQ      AX, AX

basic:
	VBROADCASTSD 128(R14)(AX*8), Y7
	VMOVSD       X7, Shared_factors(BX)(AX*1)
	VANDPD       X6, X7, X8
	VADDSD       X8, X0, X0
	VFMADD213PD  (CX)(AX*4), Y2, Y7
	VMOVUPD      Y7, (DI)(AX*4)
	KEEP_WORST(X7)
	VPADDQ       X4, X3, X3
	ADDQ         $8, AX
	CMPQ         AX, R8
	JNE          basic

	// The entering variable takes its row.
	MOVQ        Move_Row(R9), CX
	TESTQ       CX, CX
	JMI         settled
	MOVQ        UPDATE(update_factor), AX
	MOVQ        AX, Shared_factors(BX)(CX*8)
	ADDQ        CX, CX
	VMOVQ       CX, X3
	VMOVDDUP    X3, X3
	VPADDQ      laneIndex<>(SB), X3, X3
	SHLQ        $4, CX
	ADDQ        CX, DI
	MOVQ        64(R14), AX
	MOVL        AX, CX
	SHRL        $1, CX
	LEAQ        Shared_Widths(BX)(CX*8), CX
	LEAQ        SIGNS, R14
	TESTQ       AX, AX
	CMOVQPL     R14, CX                    // a column's width is 1
	VMOVSD      (CX), X8
	MOVQ        Move_Side(R9), CX
	XORQ        CX, AX
	VSUBSD      X11, X8, X7
	VUNPCKLPD   X7, X11, X7
	VPERMILPD   24(R14)(CX*8), X7, X7
	VPINSRQ     $1, AX, X8, X8
	VINSERTF128 $1, X8, Y7, Y8
	VMOVUPD     Y8, (DI)
	KEEP_WORST(X7)

settled:
	VPERMILPD $1, X1, X7
	VMINSD    X7, X1, X1
	VMOVD     X1, R14
	ANDL      $const_rowMask, R14 // the worst row and side

	VADDSD      ONE, X0, X0
	VMOVSD      ACCOUNT(Bound_Size), X1
	VFMADD231SD UPDATE(update_growth), X0, X1
	VMOVSD      X1, ACCOUNT(Bound_Size)
	VMOVSD      ACCOUNT(Bound_Residual), X0
	VFMADD231SD Shared_PivotError(BX), X1, X0
	VMOVSD      X0, ACCOUNT(Bound_Residual)
	MOVQ        ACCOUNT(Bound_Steps), AX
	MOVQ        Shared_Trail(BX), CX
	MOVQ        Move_Tag(R9), DI
	MOVQ        DI, (CX)(AX*8)
	INCQ        AX
	MOVQ        AX, ACCOUNT(Bound_Steps)

	MOVQ   Tableau_Cells(R12), DI
	MOVQ   Tableau_Blocks(R12), CX
	VMOVQ  R13, X2
	XORQ   R13, R13                    // frozen columns
	VXORPD X6, X6, X6
	CMPQ   Shared_Kind(BX), $const_AVX2
	JEQ    update2

	VMOVUPD      laneIndex<>(SB), Z1
	VBROADCASTSD X2, Z2
	VBROADCASTSD UPDATE(update_scale), Z3
	VBROADCASTSD UPDATE(update_cost), Z4
	VBROADCASTSD UPDATE(update_gap), Z5

updateBlock512:
	VPCMPEQQ     Z1, Z2, K1
	VMULPD       128(SI)(R10*1), Z3, Z0
	VMOVUPD      (SI), Z7
	VFNMADD231PD Z0, Z4, Z7
	VMAXPD       Z6, Z7, Z7
	VMOVUPD      64(SI), Z8
	VBROADCASTSD UPDATE(update_corner), K1, Z0
	VBROADCASTSD UPDATE(update_newCost), K1, Z7
	VBROADCASTSD Move_Tag(R9), K1, Z8
	VCMPPD       AT_LEAST, Z6, Z8, K2
	VCMPPD       GREATER, Z5, Z7, K2, K2
	VBROADCASTSD INF, K2, Z7
	VMOVUPD      Z7, (DI)
	VMOVUPD      Z8, 64(DI)
	KMOVB        K2, AX
	POPCNTL      AX, AX
	ADDQ         AX, R13
	XORQ         AX, AX

updateRow512:
	VBROADCASTSD Shared_factors(BX)(AX*1), Z7
	VFNMADD213PD 128(SI)(AX*8), Z0, Z7
	VMOVUPD      Z7, 128(DI)(AX*8)
	ADDQ         $8, AX
	CMPQ         AX, R8
	JNE          updateRow512
	VPADDQ.BCST  INT8, Z1, Z1
	ADDQ         DX, SI
	ADDQ         DX, DI
	DECQ         CX
	JNE          updateBlock512
	JMP          updated

update2:
	VMOVUPD      laneIndex<>(SB), Y1
	VBROADCASTSD X2, Y2
	VBROADCASTSD UPDATE(update_scale), Y3
	VBROADCASTSD UPDATE(update_cost), Y4
	VBROADCASTSD UPDATE(update_gap), Y5
	VBROADCASTSD UPDATE(update_corner), Y10
	VBROADCASTSD UPDATE(update_newCost), Y11
	VBROADCASTSD Move_Tag(R9), Y12
	VBROADCASTSD INF, Y13

updateBlock2:
	UPDATE_HALF(0, Y0)
	UPDATE_HALF(32, Y14)
	XORQ AX, AX

updateRow2:
	VBROADCASTSD Shared_factors(BX)(AX*1), Y7
	VMOVAPD      Y7, Y8
	VFNMADD213PD 128(SI)(AX*8), Y0, Y7
	VFNMADD213PD 160(SI)(AX*8), Y14, Y8
	VMOVUPD      Y7, 128(DI)(AX*8)
	VMOVUPD      Y8, 160(DI)(AX*8)
	ADDQ         $8, AX
	CMPQ         AX, R8
	JNE          updateRow2
	ADDQ         DX, SI
	ADDQ         DX, DI
	DECQ         CX
	JNE          updateBlock2

updated:
	MOVQ     R13, Tableau_Frozen(R12)
	DECQ     Move_Limit(R9)
	JEQ      atLimit
	VMOVSD   TOLERANCE(Tolerances_MostResidual), X0
	VUCOMISD ACCOUNT(Bound_Residual), X0
	JCS      atLimit

	// Move.Repair, for the worst row.
	MOVQ     R12, R11
	MOVQ     Tableau_Cells(R12), SI
	MOVL     R14, R10
	SHRL     $1, R10
	ANDL     $1, R14
	MOVQ     R10, Move_Row(R9)
	MOVQ     R14, Move_Side(R9)
	SHLQ     $5, R10
	MOVQ     Tableau_Basic(R12), DI
	ADDQ     R10, DI
	ADDQ     R10, R10
	VMOVSD   (DI)(R14*8), X0
	VMOVSD   SIGN_BIT, X1
	VXORPD   X1, X0, X0
	VUCOMISD TOLERANCE(Tolerances_Feasible), X0
	JCS      feasible
	VMOVSD   X0, Move_Distance(R9)
	MOVQ     Basic_Tag(DI), AX
	XORQ     CX, CX
	CMPQ     Basic_Width(DI), $0
	JNE      turn
	MOVQ     INF, CX
	TESTQ    AX, AX
	JPL      turned

turn:
	XORQ R14, AX

turned:
	MOVQ AX, Move_Tag(R9)
	MOVQ CX, Move_AddedCost(R9)
	JMP  ratio

flip:
	LOCATE
	XORQ   R10, R10
	MOVQ   R10, UPDATE(update_scale)
	MOVQ   R10, UPDATE(update_corner)
	MOVQ   R10, UPDATE(update_cost)
	VMOVSD ONE, X1
	VMOVSD ONE, X11
	VMOVSD Move_AddedCost(R9), X6
	VMOVSD ACCOUNT(Bound_Value), X8
	VSUBSD (R14), X8, X8
	VMOVSD ACCOUNT(Bound_Margin), X9
	VADDSD ACCOUNT(Bound_StepError), X9, X9
	VADDSD X8, X9, X10
	JMP    prepared

noColumn:
	VADDSD      ONE, X1, X1
	VMOVSD      Shared_NoiseError(BX), X7
	VFMADD231SD ACCOUNT(Bound_Residual), X1, X7
	VUCOMISD    Move_Distance(R9), X7
	JCS         pruned

noPivot:
	MOVQ $const_NoPivot, AX
	JMP  done

pruned:
	MOVQ $const_CutOff, AX
	JMP  done

atLimit:
	MOVQ $const_AtLimit, AX
	JMP  done

feasible:
	MOVQ $const_Optimal, AX

done:
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET
