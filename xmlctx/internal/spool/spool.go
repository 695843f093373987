// Package spool holds data that has to be read again: in memory while it is small, and else in a temporary file.
package spool

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// inMemory is how much is held without a file, and how much is written to one at a time.
const inMemory = 1 << 20

// Spool is empty as its zero value. It has to be closed.
type Spool struct {
	held    []byte
	file    *os.File
	size    int64 // of the file
	removed bool
}

func (s *Spool) Write(p []byte) (n int, err error) {
	if s.held = append(s.held, p...); len(s.held) >= inMemory {
		err = s.flush()
	}
	return len(p), err
}

func (s *Spool) flush() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "atoll-"); err != nil {
			return fmt.Errorf("cannot make a temporary file: %w", err)
		}
		// Where an open file can be removed, nothing is left behind if the program is killed.
		s.removed = os.Remove(s.file.Name()) == nil
	}
	n, err := s.file.Write(s.held)
	s.size, s.held = s.size+int64(n), s.held[:copy(s.held, s.held[n:])]
	if err != nil {
		return fmt.Errorf("cannot write a temporary file: %w", err)
	}
	return nil
}

// Reader returns all that has been written so far.
func (s *Spool) Reader() (*io.SectionReader, error) {
	if s.file == nil {
		return io.NewSectionReader(bytes.NewReader(s.held), 0, int64(len(s.held))), nil
	}
	err := s.flush()
	return io.NewSectionReader(s.file, 0, s.size), err
}

// Close drops the data.
func (s *Spool) Close() (err error) {
	if s.file != nil {
		err = s.file.Close()
		if !s.removed {
			err = errors.Join(err, os.Remove(s.file.Name()))
		}
	}
	*s = Spool{}
	return err
}
