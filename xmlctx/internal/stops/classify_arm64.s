//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SPLIT turns sixteen bytes into their low halves, and the bits for their rows. A byte beyond ASCII has no row.
#define SPLIT(bytes, row) \
	VUSHR $4, bytes, row          \
	VAND  V20.B16, bytes, bytes   \
	VTBL  row, [V19.B16], row

// MEMBERS leaves its weight in each byte whose row is among those for its low half.
#define MEMBERS(rows, low, row, out) \
	VTBL   low, [rows], out \
	VCMTST row, out, out    \
	VAND   V21.B16, out, out

// STOPS adds up the weights of each eight bytes, and stores the bits of those that are no members.
#define STOPS(rows, run) \
	MEMBERS(rows, V0.B16, V4.B16, V8.B16)  \
	MEMBERS(rows, V1.B16, V5.B16, V9.B16)  \
	MEMBERS(rows, V2.B16, V6.B16, V10.B16) \
	MEMBERS(rows, V3.B16, V7.B16, V11.B16) \
	VADDP V9.B16, V8.B16, V8.B16           \
	VADDP V11.B16, V10.B16, V10.B16        \
	VADDP V10.B16, V8.B16, V8.B16          \
	VADDP V8.B16, V8.B16, V8.B16           \
	VMOV  V8.D[0], R4                      \
	MVN   R4, R4                           \
	MOVD  R4, (run*const_bitmapSize)(R3)

// func classify(sets *Sets, text []byte, into *bitmaps)
TEXT ·classify(SB), NOSPLIT, $0-40
	MOVD sets+0(FP), R0
	MOVD text_base+8(FP), R1
	MOVD text_len+16(FP), R2
	MOVD into+32(FP), R3
	LSR  $6, R2
	CBZ  R2, done

	VLD1  (R0), [V16.B16, V17.B16, V18.B16]
	MOVD  $0x8040201008040201, R4
	VMOVI $0, V19.B16
	VMOV  R4, V19.D[0]                      // the bit for each row
	VMOVI $15, V20.B16
	VDUP  R4, V21.D2                        // the weight of each byte

next:
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	SPLIT(V0.B16, V4.B16)
	SPLIT(V1.B16, V5.B16)
	SPLIT(V2.B16, V6.B16)
	SPLIT(V3.B16, V7.B16)
	STOPS(V16.B16, const_Text)
	STOPS(V17.B16, const_Value)
	STOPS(V18.B16, const_Name)
	ADD    $8, R3
	SUB    $1, R2
	CBNZ   R2, next

done:
	RET
