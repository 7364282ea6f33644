package textfile

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// sniffLength is how many bytes decide whether text without a byte-order mark
// is UTF-16.
const sniffLength = 512

// Decode returns data as [NewReader] would stream it, and refuses data that is
// not text. The name is for the error.
func Decode(name string, data []byte) (string, error) {
	var decoded strings.Builder
	decoded.Grow(len(data))
	if _, err := io.Copy(&decoded, NewReader(bytes.NewReader(data))); err != nil {
		return "", unreadable(name, err)
	}
	// DOS tools end a file with Ctrl-Z.
	text := strings.TrimSuffix(decoded.String(), "\x1a")
	if at := strings.IndexByte(text, 0); at >= 0 {
		line := 1 + strings.Count(text[:at], "\n")
		return "", Errorf(name, line, 0, "this is not a text file (it has a zero byte); save it as UTF-8 text")
	}
	return text, nil
}

// NewReader streams the text of r as UTF-8, with "\n" line ends and no
// byte-order mark. It reads UTF-8, UTF-16 with or without a mark, and UTF-32
// with one. A byte that is not valid UTF-8 is taken as Windows-1252.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 64<<10)
	head, err := buffered.Peek(sniffLength)
	var source io.Reader = buffered
	if err != nil {
		// Peek has used up the error, which the caller must still see.
		source = io.MultiReader(bytes.NewReader(head), failingReader{err})
	}
	if wide := wideEncoding(head); wide != nil {
		source = wide.NewDecoder().Reader(source)
	}
	return transform.NewReader(source, cleaner{})
}

// GuessedEncoding is what to tell a user when [IsGuessed] holds.
const GuessedEncoding = "not UTF-8, so read as Windows-1252 (if names look wrong, save it as UTF-8)"

// IsGuessed reports whether a text file has bytes that are taken as Windows-1252.
// Other code pages look the same, and come out garbled.
func IsGuessed(data []byte) bool {
	return !IsWorkbook(data) && wideEncoding(data[:min(len(data), sniffLength)]) == nil && !utf8.Valid(data)
}

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

// wideEncoding returns the UTF-16 or UTF-32 encoding of text that starts with
// head, or nil if it has neither.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	// Separators and digits are ASCII, so UTF-16 has many zero bytes, all on
	// one side.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosOn := func(side int) bool { return zeros[side] > len(head)/8 && zeros[side] > 4*zeros[1-side] }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zerosOn(1) && !starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zerosOn(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// A cleaner mends line ends and stray bytes, and drops byte-order marks, which
// also turn up in the middle of files that were joined.
type cleaner struct{ transform.NopResetter }

func (cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		plain := copy(dst[written:], src[read:read+plainPrefix(src[read:])])
		written, read = written+plain, read+plain
		if read == len(src) {
			break
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r, size := nextRune(src[read:], atEOF)
		if size == 0 {
			return written, read, transform.ErrShortSrc
		}
		if r != '\ufeff' {
			written += utf8.EncodeRune(dst[written:], r)
		}
		read += size
	}
	return written, read, nil
}

// plainPrefix counts the leading bytes that need no change.
func plainPrefix(src []byte) int {
	for i, b := range src {
		if b >= utf8.RuneSelf || b == '\r' {
			return i
		}
	}
	return len(src)
}

// nextRune decodes one character or line end. Its size is 0 if that takes more
// input.
func nextRune(src []byte, atEOF bool) (r rune, size int) {
	if src[0] == '\r' {
		// "\r\r\n" is what CRLF becomes when Windows writes it in text mode.
		for _, end := range []string{"\r\n", "\r\r\n"} {
			if bytes.HasPrefix(src, []byte(end)) {
				return '\n', len(end)
			}
		}
		if len(src) < len("\r\r\n") && !atEOF {
			return 0, 0
		}
		return '\n', 1
	}
	if !utf8.FullRune(src) && !atEOF {
		return 0, 0
	}
	if r, size = utf8.DecodeRune(src); r == utf8.RuneError && size == 1 {
		return charmap.Windows1252.DecodeByte(src[0]), 1
	}
	return r, size
}
