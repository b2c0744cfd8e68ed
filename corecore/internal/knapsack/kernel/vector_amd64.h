// What the tableau kernels share. A vector is 64 bytes, so the cost row of a block
// is at 0, its tags at 64 and row i at 128 + 64·i.

DATA laneIndex<>+0(SB)/8, $0
DATA laneIndex<>+8(SB)/8, $1
DATA laneIndex<>+16(SB)/8, $2
DATA laneIndex<>+24(SB)/8, $3
DATA laneIndex<>+32(SB)/8, $4
DATA laneIndex<>+40(SB)/8, $5
DATA laneIndex<>+48(SB)/8, $6
DATA laneIndex<>+56(SB)/8, $7
GLOBL laneIndex<>(SB), RODATA|NOPTR, $64

DATA k<>+0(SB)/8, $0x7fffffffffffffff
DATA k<>+8(SB)/8, $0x7ff0000000000000
DATA k<>+16(SB)/8, $1.0
DATA k<>+24(SB)/8, $0.125
DATA k<>+32(SB)/8, $0x2d30000000000000
DATA k<>+40(SB)/8, $const_rowMask
DATA k<>+48(SB)/8, $1
DATA k<>+56(SB)/8, $2
DATA k<>+64(SB)/8, $4
DATA k<>+72(SB)/8, $8
DATA k<>+80(SB)/8, $1.0009765625
DATA k<>+88(SB)/8, $0x8000000000000000
DATA k<>+96(SB)/8, $1.0
DATA k<>+104(SB)/8, $-1.0
DATA k<>+112(SB)/8, $1.0
DATA k<>+120(SB)/8, $0
DATA k<>+128(SB)/8, $2
DATA k<>+136(SB)/8, $0
GLOBL k<>(SB), RODATA|NOPTR, $144

#define ABS k<>+0(SB)
#define INF k<>+8(SB)
#define ONE k<>+16(SB)
#define FRACTION_CAP k<>+24(SB)
#define TINY k<>+32(SB)
#define ROW_MASK k<>+40(SB)
#define INT1 k<>+48(SB)
#define INT2 k<>+56(SB)
#define INT4 k<>+64(SB)
#define INT8 k<>+72(SB)
#define MARGIN_GROWTH k<>+80(SB)
#define SIGN_BIT k<>+88(SB)
#define SIGNS k<>+96(SB) // 1, −1, 1; then the shuffles that keep and that swap a pair

#define GREATER $14
#define LESS $1
#define AT_LEAST $13

// OPEN loads the tableau in AX: SI cells, CX blocks, R8 rows, DX bytes in a block, BX shared.
#define OPEN \
	MOVQ Tableau_Cells(AX), SI; \
	MOVQ Tableau_Blocks(AX), CX; \
	MOVQ (Tableau_Basic+8)(AX), R8; \
	MOVQ Tableau_Shared(AX), BX; \
	LEAQ 2(R8), DX; \
	SHLQ $6, DX

// FOLD4 combines the four lanes of y (whose low half is x) into its first. It spoils X15.
#define FOLD4(OP, y, x) \
	VEXTRACTF128 $1, y, X15; \
	OP X15, x, x; \
	VPERMILPD $1, x, X15; \
	OP X15, x, x

#define FOLD8(OP, z, y, x) \
	VEXTRACTF64X4 $1, z, Y15; \
	OP Y15, y, y; \
	FOLD4(OP, y, x)
