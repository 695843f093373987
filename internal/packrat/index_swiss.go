//go:build !(386 || arm || mips || mipsle || wasm || mips64 || ppc64 || s390x)

package packrat

import "github.com/dolthub/swiss"

// index maps a key to the number of its newest entry, or to 0.
type index struct{ table *swiss.Map[Key, int] }

const initialKeys = 64

func (x *index) get(key Key) int {
	if x.table == nil {
		return 0
	}
	n, _ := x.table.Get(key)
	return n
}

func (x *index) put(key Key, n int) {
	if x.table == nil {
		x.table = swiss.NewMap[Key, int](initialKeys)
	}
	x.table.Put(key, n)
}

// clear drops a table that is mostly empty, because wiping it costs its whole capacity.
func (x *index) clear(used int) {
	if x.table.Capacity() > 8*used+initialKeys {
		x.table = nil
		return
	}
	x.table.Clear()
}
