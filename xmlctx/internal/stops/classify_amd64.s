//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// STOPS stores a bit for each byte of Y0 whose row, in Y1, is not among those for its low half.
// For a byte beyond ASCII, VPSHUFB gives none.
#define STOPS(rows, run) \
	VPSHUFB   Y0, rows, Y2 \
	VPAND     Y1, Y2, Y2   \
	VPCMPEQB  Y9, Y2, Y2   \
	VPMOVMSKB Y2, AX       \
	MOVL      AX, (run*const_bitmapSize)(DI)

// func classifyAVX2(sets *Sets, text []byte, into *bitmaps)
TEXT ·classifyAVX2(SB), NOSPLIT, $0-40
	MOVQ sets+0(FP), AX
	MOVQ text_base+8(FP), SI
	MOVQ text_len+16(FP), CX
	MOVQ into+32(FP), DI
	SHRQ $5, CX
	JZ   done

	VBROADCASTI128 (AX), Y4
	VBROADCASTI128 16(AX), Y5
	VBROADCASTI128 32(AX), Y6
	MOVQ           $0x8040201008040201, AX
	VMOVQ          AX, X7
	VPBROADCASTQ   X7, Y7                  // the bit for each row
	MOVQ           $7, AX
	VMOVQ          AX, X8
	VPBROADCASTB   X8, Y8
	VPXOR          Y9, Y9, Y9

next:
	VMOVDQU (SI), Y0
	VPSRLW  $4, Y0, Y1
	VPAND   Y8, Y1, Y1
	VPSHUFB Y1, Y7, Y1
	STOPS(Y4, const_Text)
	STOPS(Y5, const_Value)
	STOPS(Y6, const_Name)
	ADDQ    $32, SI
	ADDQ    $4, DI
	DECQ    CX
	JNZ     next
	VZEROUPPER

done:
	RET
