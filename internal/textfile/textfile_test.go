package textfile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	want := strings.Repeat("from,to\nZürich,Besançon €\n", 400)
	encodings := map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8 with mark":   unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	}
	for name, enc := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := enc.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode("f", data); err != nil || got != want {
				t.Errorf("%s, %q: Decode gives %.40q, %v", name, end, got, err)
			}
			got, err := io.ReadAll(NewReader(iotest.OneByteReader(bytes.NewReader(data))))
			if err != nil || string(got) != want {
				t.Errorf("%s, %q: NewReader gives %.40q, %v", name, end, got, err)
			}
		}
	}
}

func TestReaderPassesErrorsOn(t *testing.T) {
	broken := errors.New("broken")
	_, err := io.ReadAll(NewReader(io.MultiReader(strings.NewReader("abc"), iotest.ErrReader(broken))))
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func render(rows []Row) string {
	var parts []string
	for _, row := range rows {
		parts = append(parts, fmt.Sprintf("%d:%s", row.Line, strings.Join(row.Cells, "/")))
	}
	return strings.Join(parts, " ")
}

var textCases = []struct{ text, want string }{
	{"a,b\n1,2", "1:a/b 2:1/2"},
	{"a;b;c\nx;y;1,5\n", "1:a/b/c 2:x/y/1,5"},
	{"0;1,5;2,5\n1,5;0;3\n", "1:0/1,5/2,5 2:1,5/0/3"},
	{"sep=|\na,b|c\n", "2:a,b/c"},
	{"\ta\tb\na\t\t1\n", "1:/a/b 2:a//1"},
	{"a,\tb,\t1\n", "1:a/b/1"},
	{"  a   b  1,5 \n\n c d 2,5\n", "1:a/b/1,5 3:c/d/2,5"},
	{"0 1\t5\n1 2\t6\n", "1:0/1/5 2:1/2/6"},
	{"\"New York\" Boston 3\n", "1:New York/Boston/3"},
	{"New York,Boston\nNew York,Los Angeles\n", "1:New York/Boston 2:New York/Los Angeles"},
	{` "a;""x""" , "b` + "\n" + `c" ,1` + "\nd,e,2\n", "1:a;\"x\"/b\nc/1 3:d/e/2"},
	{"# a note, of ours\n#1,#2,3\n,,\n", "2:#1/#2/3"},
	{"Title; 2024\na,b\n1,2\n", "1:Title; 2024 2:a/b 3:1/2"},
	{"city\nNew York\nBoston\n", "1:city 2:New York 3:Boston"},
}

func TestParseText(t *testing.T) {
	for _, c := range textCases {
		sheet, err := ParseSheet("f", []byte(c.text), Options{})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := render(sheet.Rows); got != c.want {
			t.Errorf("%q gives %q, want %q", c.text, got, c.want)
		}
	}
}

func TestTableSkipsTitles(t *testing.T) {
	for text, line := range map[string]int{
		"a,b\n1,2\n":                        1,
		"a,b\nx,y\n":                        1,
		"a,b,c\nx,y\nx,y\n":                 1,
		"Title,,\n\na,b,c\n1,2,3\n":         3,
		"Made by,me\na,b,c\n1,2,3\n":        2,
		"A title of five words\na b\n1 2\n": 2,
		"only\n1\n2\n":                      1,
	} {
		sheet, err := ParseText("f", text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if _, header, _ := sheet.Table(); header.Line != line {
			t.Errorf("%q: header on line %d, want %d", text, header.Line, line)
		}
	}
}

func TestDecimal(t *testing.T) {
	for _, c := range []struct {
		text string
		mark byte
		want string
		err  error
	}{
		{text: "1,5;x", want: "1.5"},
		{text: "1,234;x", want: "1.234"},
		{text: "1.234,x", want: "1.234"},
		{text: "1.234;2,5", want: "1234"},
		{text: "1.234;2.5", want: "1.234"},
		{text: `"1,234",2.5`, want: "1234"},
		{text: "−1.234,5;x", want: "-1234.5"},
		{text: "1 234,5;x", want: "1234.5"},
		{text: "1'234.5;x", want: "1234.5"},
		{text: "+.5E+03,x", want: "0.5e03"},
		{text: "1.234;x", mark: ',', want: "1234"},
		{text: "1.234;x", err: ErrAmbiguousNumber},
		{text: `"1,234",x`, err: ErrAmbiguousNumber},
		{text: "NaN,x", err: ErrNotNumber},
		{text: "0x10,x", err: ErrNotNumber},
		{text: "1.2.3,x", err: ErrNotNumber},
		{text: "-,x", err: ErrNotNumber},
	} {
		sheet, err := ParseText("f", c.text, Options{DecimalMark: c.mark})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := sheet.Decimal(sheet.Rows[0].Cell(0)); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%q gives %q, %v; want %q, %v", c.text, got, err, c.want, c.err)
		}
	}
}

func workbook(t testing.TB, fill func(*excelize.File) error) []byte {
	book := excelize.NewFile()
	if err := fill(book); err != nil {
		t.Fatal(err)
	}
	buffer, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

func twoSheets(book *excelize.File) error {
	_, err := book.NewSheet("Two")
	return errors.Join(err,
		book.SetSheetRow("Sheet1", "B3", &[]any{" a ", 3.0000000000000004, 1.234}),
		book.SetCellValue("Two", "A1", "x"))
}

func TestWorkbook(t *testing.T) {
	data := workbook(t, twoSheets)
	sheet, err := ParseSheet("f", data, Options{Sheet: "sheet1"})
	if err != nil {
		t.Fatal(err)
	}
	if got := render(sheet.Rows); got != "3:/a/3/1.234" {
		t.Errorf("got %q", got)
	}
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 40}); err != nil {
		t.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	formula := workbook(t, func(book *excelize.File) error { return book.SetCellFormula("Sheet1", "B2", "1+1") })
	for want, data := range map[string]string{
		"f: the file is empty":               "\n \n",
		"f:2:2: the quote":                   "a,b\nc,\"d\ne,f\n",
		"f:1:1: the quote":                   "\"a,b\n\"c\",d\n",
		"f:2: this is not a text file":       "some text\nand \x00 more",
		"old .xls":                           oleMagic,
		"cannot read this as an xlsx":        zipMagic,
		"more than the limit of 128 MiB":     bomb.String(),
		`several sheets: ["Sheet1" "Two"]`:   string(workbook(t, twoSheets)),
		"f[Sheet1]:2:2: this formula has no": string(formula),
		"f:1: the row is above the limit":    strings.Repeat(",", maxColumns+1),
	} {
		if _, err := ParseSheet("f", []byte(data), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := ReadAll(strings.NewReader("12345"), "f", 4); err == nil {
		t.Error("ReadAll passes its limit")
	}
}

func FuzzParseSheet(f *testing.F) {
	for _, c := range textCases {
		f.Add([]byte(c.text))
	}
	f.Add([]byte("\xff\xfea\x00,\x001\x00"))
	f.Add(workbook(f, twoSheets))
	f.Fuzz(func(t *testing.T, data []byte) {
		sheets, err := ParseSheets("f", data, Options{})
		if err != nil {
			return
		}
		for _, sheet := range sheets {
			sheet.Table()
			for _, row := range sheet.Rows {
				if row.Cells[len(row.Cells)-1] == "" {
					t.Fatalf("row %d ends in an empty cell", row.Line)
				}
				for _, cell := range row.Cells {
					if sheet.Name == "" && !utf8.ValidString(cell) {
						t.Fatalf("%q is not UTF-8", cell)
					}
					if _, err := sheet.Float(cell); err == nil && !IsNumber(cell) {
						t.Fatalf("%q has a value but is no number", cell)
					}
				}
			}
		}
	})
}
