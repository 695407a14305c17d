package p21

import (
	"math/bits"

	"github.com/qtrans/qtrans/model"
)

// A column has a value for each instance: at first by its number and, once compacted, by its
// index. So no sorting is needed. Its pages exist only where there are values.
type column[T uint16 | uint32] []*[model.PageSize]T

func (c column[T]) at(index uint64) *T { return &c[index/model.PageSize][index%model.PageSize] }

func (c *column[T]) reserve(page uint64) {
	for uint64(len(*c)) <= page {
		*c = append(*c, nil)
	}
	if (*c)[page] == nil {
		(*c)[page] = new([model.PageSize]T)
	}
}

// compacted moves the values of the marked numbers together, in the same pages.
func (c column[T]) compacted(marks []uint64) column[T] {
	if c == nil {
		return nil
	}
	dense := column[T]{}
	const wordsPerPage = model.PageSize / 64
	var next uint64
	for p, page := range c {
		if page == nil {
			continue
		}
		dense = append(dense, page)
		for w, word := range marks[p*wordsPerPage : (p+1)*wordsPerPage] {
			values := page[w*64 : w*64+64]
			if within := next % model.PageSize; word == 1<<64-1 && within+64 <= model.PageSize {
				next += uint64(copy(dense[next/model.PageSize][within:], values))
				continue
			}
			for ; word != 0; word &= word - 1 {
				*dense.at(next) = values[bits.TrailingZeros64(word)%64]
				next++
			}
		}
	}
	return dense
}

// offsets take a second column only in a text that needs one.
type offsets struct {
	low     column[uint32]
	high    column[uint16]
	lowBits uint
}

func (o *offsets) get(i model.Index) int {
	offset := uint64(*o.low.at(uint64(i)))
	if o.high != nil {
		offset |= uint64(*o.high.at(uint64(i))) << o.lowBits
	}
	return int(offset)
}

func (o *offsets) set(index uint64, offset int) {
	if *o.low.at(index) = uint32(uint64(offset) & (1<<o.lowBits - 1)); o.high != nil {
		*o.high.at(index) = uint16(uint64(offset) >> o.lowBits)
	}
}
