//go:build !noasm

#include "textflag.h"

// func rowChanges(a, b, keep []int16, rows []rowOffsets) int64
TEXT ·rowChanges(SB), NOSPLIT, $0-104
	MOVQ  a_base+0(FP), SI
	MOVQ  b_base+24(FP), DI
	MOVQ  keep_base+48(FP), DX
	MOVQ  keep_len+56(FP), BX
	MOVQ  rows_base+72(FP), R8
	MOVQ  rows_len+80(FP), CX
	VPXOR Y0, Y0, Y0           // the total, in four 64-bit parts
	TESTQ CX, CX
	JZ    done

row:
	MOVQ  (R8), R9
	MOVQ  8(R8), R10
	MOVQ  16(R8), R11
	LEAQ  (SI)(R9*2), R9
	LEAQ  (DI)(R10*2), R10
	LEAQ  (DI)(R11*2), R11
	VPXOR Y1, Y1, Y1       // the row's sum, in eight 32-bit parts
	XORQ  AX, AX

columns:
	VMOVDQU  (R10)(AX*2), Y2
	VMOVDQU  (R11)(AX*2), Y3
	VPADDW   Y2, Y2, Y2
	VPSUBW   Y3, Y2, Y2
	VPAND    (DX)(AX*2), Y2, Y2
	VPSUBW   Y3, Y2, Y2
	VPMADDWD (R9)(AX*2), Y2, Y2
	VPADDD   Y2, Y1, Y1
	ADDQ     $16, AX
	CMPQ     AX, BX
	JLT      columns

	VEXTRACTI128 $1, Y1, X2
	VPADDD       X2, X1, X1
	VPMOVSXDQ    X1, Y1
	VPADDQ       Y1, Y0, Y0
	ADDQ         $24, R8
	DECQ         CX
	JNZ          row

done:
	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSHUFD      $0xee, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, AX
	VZEROUPPER
	MOVQ         AX, ret+96(FP)
	RET
