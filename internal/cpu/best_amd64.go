//go:build !noasm

package cpu

import "golang.org/x/sys/cpu"

func best() Path {
	switch x := &cpu.X86; {
	case !x.HasAVX2:
		return Off
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI:
		return AVX512
	}
	return AVX2
}
