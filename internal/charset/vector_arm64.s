//go:build !purego

#include "textflag.h"

// func skipBlocks(rows *[32]byte, text string) int
TEXT ·skipBlocks(SB), NOSPLIT, $0-32
	MOVD rows+0(FP), R0
	MOVD text_base+8(FP), R1
	MOVD text_len+16(FP), R2
	MOVD ZR, R3
	AND  $-16, R2
	CBZ  R2, done

	VLD1  (R0), [V0.B16, V1.B16]
	MOVD  $0x8040201008040201, R4
	VDUP  R4, V2.D2
	VMOVI $0x0f, V3.B16
	VMOVI $0x10, V4.B16

block:
	// The row is the low four bits and the top one, and the column is the three between them.
	VLD1.P 16(R1), [V5.B16]
	VUSHR  $4, V5.B16, V7.B16
	VUSHR  $3, V5.B16, V6.B16
	VAND   V3.B16, V5.B16, V5.B16
	VAND   V4.B16, V6.B16, V6.B16
	VORR   V6.B16, V5.B16, V5.B16
	VTBL   V5.B16, [V0.B16, V1.B16], V5.B16
	VTBL   V7.B16, [V2.B16], V7.B16
	VAND   V7.B16, V5.B16, V5.B16
	VMOV   V5.D[0], R4
	VMOV   V5.D[1], R5
	CBNZ   R4, found
	ADD    $8, R3
	MOVD   R5, R4
	CBNZ   R4, found
	ADD    $8, R3
	CMP    R2, R3
	BNE    block

done:
	MOVD R3, ret+24(FP)
	RET

found:
	RBIT R4, R4
	CLZ  R4, R4
	ADD  R4>>3, R3
	MOVD R3, ret+24(FP)
	RET
