//go:build 386 || arm || mips || mipsle || wasm || mips64 || ppc64 || s390x

package packrat

// index maps a key to the number of its newest entry, or to 0.
// dolthub/swiss takes quadratic time with 32-bit hashes, and finds nothing on big-endian targets.
type index struct{ table map[Key]int }

func (x *index) get(key Key) int { return x.table[key] }

func (x *index) put(key Key, n int) {
	if x.table == nil {
		x.table = map[Key]int{}
	}
	x.table[key] = n
}

func (x *index) clear(int) { x.table = nil }
