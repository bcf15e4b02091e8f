//go:build !amd64 || noasm

package cpu

func best() Path { return Off }
