package table

import (
	"bytes"
	"encoding/csv"
	"strings"
	"text/tabwriter"
)

// CSV returns the table in full precision. Text that a spreadsheet would run
// as a formula gets a leading apostrophe.
func (t *Table) CSV() []byte {
	var out bytes.Buffer
	writer := csv.NewWriter(&out)
	record := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		record[i] = inert(column)
	}
	_ = writer.Write(record) // a buffer takes every write
	for _, row := range t.Rows {
		for i, value := range row {
			record[i] = inert(value.String())
		}
		_ = writer.Write(record)
	}
	writer.Flush()
	return out.Bytes()
}

func inert(text string) string {
	trimmed := strings.TrimLeft(text, " ")
	if trimmed == "" || !strings.ContainsAny(trimmed[:1], "=+-@\t\r\n") {
		return text
	}
	if Parse(text).IsNumber() && !strings.Contains(text, "/") {
		return text
	}
	return "'" + text
}

// Aligned returns the table as indented lines for a terminal.
func (t *Table) Aligned() string {
	var out strings.Builder
	writer := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	heading := make([]Value, len(t.Columns))
	for i, column := range t.Columns {
		heading[i] = Text(column)
	}
	for _, row := range append([][]Value{heading}, t.Rows...) {
		line := ""
		for _, value := range row {
			line += "\t" + brief(value)
		}
		_, _ = writer.Write([]byte(line + "\n")) // a builder takes every write
	}
	_ = writer.Flush()
	return strings.TrimRight(out.String(), "\n")
}
