//go:build !amd64 || noasm

package mix

const noPath = "mix: this build has no vector path"

func spliceAVX2(_, _, _, _, _, _ *uint16, _ *byte, _ int, _, _ uint32) bool { panic(noPath) }
func shiftAVX2(_, _, _, _ *uint16, _ int, _, _ uint32)                      { panic(noPath) }
func widenAVX2(*int, *uint16, int)                                          { panic(noPath) }
