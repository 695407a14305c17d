#include "textflag.h"

// MATCH leaves in mask a bit for each of 32 bytes that is in the set.
#define MATCH(offset, mask) \
	VMOVDQU   offset(SI), Y4; \
	VPCMPEQB  Y4, Y0, Y5;     \
	VPCMPEQB  Y4, Y1, Y6;     \
	VPCMPEQB  Y4, Y2, Y7;     \
	VPCMPEQB  Y4, Y3, Y4;     \
	VPOR      Y5, Y6, Y5;     \
	VPOR      Y7, Y4, Y4;     \
	VPOR      Y5, Y4, Y4;     \
	VPMOVMSKB Y4, mask

// TAKE writes the offset of the lowest bit of AX, and clears that bit.
#define TAKE(slot) \
	TZCNTQ AX, BX;       \
	ADDL   DX, BX;       \
	MOVL   BX, slot(R8); \
	BLSRQ  AX, AX

// func findAVX2(set *Set, text *byte, blocks, base int, out *uint32) int
TEXT ·findAVX2(SB), NOSPLIT, $0-48
	MOVQ         set+0(FP), AX
	VPBROADCASTB 0(AX), Y0
	VPBROADCASTB 1(AX), Y1
	VPBROADCASTB 2(AX), Y2
	VPBROADCASTB 3(AX), Y3
	MOVQ         text+8(FP), SI
	MOVQ         blocks+16(FP), CX
	MOVQ         base+24(FP), DX
	MOVQ         out+32(FP), DI

block:
	MATCH(0, AX)
	MATCH(32, BX)
	SHLQ    $32, BX
	ORQ     BX, AX
	POPCNTQ AX, R9
	MOVQ    DI, R8

	// Eight are written whether there are as many or not, which saves a branch that is hard to predict.
eight:
	TAKE(0)
	TAKE(4)
	TAKE(8)
	TAKE(12)
	TAKE(16)
	TAKE(20)
	TAKE(24)
	TAKE(28)
	LEAQ 32(R8), R8
	JNZ  eight

	LEAQ (DI)(R9*4), DI
	ADDQ $64, SI
	ADDQ $64, DX
	DECQ CX
	JNZ  block

	VZEROUPPER
	SUBQ out+32(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+40(FP)
	RET
