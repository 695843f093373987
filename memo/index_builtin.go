//go:build 386 || arm || mips || mipsle || wasm

package memo

// index maps a key to the number of its newest entry, or to 0.
// These targets have 32-bit hashes, on which dolthub/swiss takes quadratic time.
type index struct{ table map[Key]int }

func (x *index) get(key Key) int { return x.table[key] }

func (x *index) put(key Key, n int) {
	if x.table == nil {
		x.table = map[Key]int{}
	}
	x.table[key] = n
}

func (x *index) clear(int) { x.table = nil }
