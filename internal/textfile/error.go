package textfile

import (
	"fmt"
	"strconv"
)

// An Error is a fault at a place in a user's file.
type Error struct {
	File string
	// Line and Column count from 1; 0 means that the fault has none. In a
	// table, Column counts cells, as a spreadsheet does.
	Line, Column int
	Message      string
}

// Errorf returns an [*Error] with a formatted message.
func Errorf(file string, line, column int, format string, args ...any) error {
	return &Error{File: file, Line: line, Column: column, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	switch {
	case e.Line == 0:
		return fmt.Sprintf("%s: %s", e.File, e.Message)
	case e.Column == 0:
		return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
	default:
		return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	}
}

// Quote returns a user's text as it may stand in a message: quoted, with
// control characters escaped, and cut short if it is long.
func Quote(text string) string {
	const most = 40
	count := 0
	for i := range text {
		if count == most {
			return strconv.Quote(text[:i]) + "..."
		}
		count++
	}
	return strconv.Quote(text)
}
