//go:build !purego

#include "textflag.h"

DATA columns<>+0(SB)/8, $0x8040201008040201
GLOBL columns<>(SB), RODATA|NOPTR, $8

DATA lowBits<>+0(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL lowBits<>(SB), RODATA|NOPTR, $8

DATA topBits<>+0(SB)/8, $0x8080808080808080
GLOBL topBits<>(SB), RODATA|NOPTR, $8

// func skipBlocks(rows *[32]byte, text string) int
TEXT ·skipBlocks(SB), NOSPLIT, $0-32
	MOVQ rows+0(FP), DX
	MOVQ text_base+8(FP), SI
	MOVQ text_len+16(FP), CX
	XORL AX, AX
	CMPB ·hasVectors(SB), $0
	JEQ  done
	ANDQ $-32, CX
	JEQ  done

	VBROADCASTI128 (DX), Y0
	VBROADCASTI128 16(DX), Y1
	VPBROADCASTQ   columns<>(SB), Y2
	VPBROADCASTQ   lowBits<>(SB), Y3
	VPBROADCASTQ   topBits<>(SB), Y4

block:
	// A shuffle gives zero where its index has the top bit, so each byte finds its row in one of the halves.
	VMOVDQU   (SI)(AX*1), Y5
	VPXOR     Y4, Y5, Y6
	VPSRLW    $4, Y5, Y7
	VPSHUFB   Y5, Y0, Y5
	VPSHUFB   Y6, Y1, Y6
	VPAND     Y3, Y7, Y7
	VPOR      Y6, Y5, Y5
	VPSHUFB   Y7, Y2, Y7
	VPAND     Y7, Y5, Y5
	VPCMPEQB  Y7, Y5, Y5
	VPMOVMSKB Y5, BX
	TESTL     BX, BX
	JNE       found
	ADDQ      $32, AX
	CMPQ      AX, CX
	JNE       block
	VZEROUPPER

done:
	MOVQ AX, ret+24(FP)
	RET

found:
	// Where the processor lacks this instruction it runs BSF, which gives the same for all but zero.
	TZCNTL BX, BX
	ADDQ   BX, AX
	VZEROUPPER
	MOVQ   AX, ret+24(FP)
	RET

// func cpuid(leaf uint32) (eax, ebx, ecx uint32)
TEXT ·cpuid(SB), NOSPLIT, $0-20
	MOVL leaf+0(FP), AX
	XORL CX, CX
	CPUID
	MOVL AX, eax+8(FP)
	MOVL BX, ebx+12(FP)
	MOVL CX, ecx+16(FP)
	RET

// func savedRegisters() uint32
TEXT ·savedRegisters(SB), NOSPLIT, $0-4
	XORL CX, CX
	XGETBV
	MOVL AX, ret+0(FP)
	RET
