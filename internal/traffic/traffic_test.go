package traffic

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/groombook/groombook/grooming"
)

// show writes the ring and its demands, as in "A B C: A-B=1 B-C=2".
func show(t *Traffic) string {
	in := t.Instance(grooming.Uni, 1)
	var nodes, pairs []string
	for node := range in.Nodes {
		nodes = append(nodes, in.Label(node))
	}
	for d := range in.Pairs() {
		pairs = append(pairs, fmt.Sprintf("%s-%s=%d", in.Label(d.U), in.Label(d.V), d.Units))
	}
	return strings.Join(nodes, " ") + ": " + strings.Join(pairs, " ")
}

// lines lets a test write "|" for a line end.
func lines(text string) []byte { return []byte(strings.ReplaceAll(text, "|", "\n")) }

const (
	named    = "A B C D: A-B=1 A-C=2 A-D=3 B-C=4 B-D=5 C-D=6"
	fromZero = "0 1 2 3: 0-1=1 0-2=2 0-3=3 1-2=4 1-3=5 2-3=6"
	fromOne  = "1 2 3 4: 1-2=1 1-3=2 1-4=3 2-3=4 2-4=5 3-4=6"
	short    = "A B C: A-B=1 B-C=2"
)

const sndlibNative = `?SNDlib native format; type: network; version: 1.0
# made up
META ( granularity = 1day )
NODES (
  A ( 1.0 2.0 )
  B
  C ( 3 4 )
)
LINKS ( L1 ( A B ) 0.00 0.00 0.00 0.00 ( 155.00 156.00 622.00 468.00 ) )
DEMANDS (
  D1 ( A B ) 1 1.00 UNLIMITED
  D2 ( C B ) 1 2.00 4 # a remark
)
ADMISSIBLE_PATHS ( D1 ( P_0 ( L1 ) ) )
`

const sndlibXML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes><node id="A"><coordinates><x>1</x></coordinates></node><node id="B"/><node id="C"/></nodes>
<links><link id="L"><source>A</source><target>C</target></link></links></networkStructure>
<demands><demand id="1"><source>A</source><target>B</target><demandValue> 1.0 </demandValue></demand>
<demand id="2"><source>C</source><target>B</target><demandValue>2</demandValue></demand></demands></network>`

const twoLayers = `<network><node id="7" name="A"/><node id="3" name="B"/><node id="5" name="C"/>
<layer name="IP"><demand ingressNodeId="7" egressNodeId="3" offeredTraffic="1"/><demand ingressNodeId="5" egressNodeId="3" offeredTraffic="1.5"/></layer>
<layer name="WDM"><demand ingressNodeId="7" egressNodeId="5" offeredTraffic="9"/></layer></network>`

var readable = []struct {
	text, want string
	options    Options
	rule       string // a part of the line that describes the file
}{
	// Pair lists.
	{text: "source,target,units|A,B,1|B,C,2", want: short, rule: "f: pair list, 3 nodes, 2 pairs, 3 units; ring order by first appearance"},
	{text: "A,B,1|B,C,2", want: short},
	{text: "A B 1|B   C 2", want: short},
	{text: "Our ring,,||Weight, DST ,Src|1,B,A|,,|2,C,B", want: short, rule: "line 1 taken as a title"},
	{text: "Traffic from May to June|from to demand|A B 1|B C 2", want: short},
	{text: "sep=;|Von;Nach;Menge|A;B;0,5|B;C;1,5", want: short},
	{text: "Demand ID,Source node,Destination_Node,Demand (Mb/s),Remark|7,A,B,1,new|8,B,C,2", want: short, rule: `ignored "Demand ID", "Remark"`},
	{text: "A-End,Z-End,Number of circuits|A,B,1|B,C,2|Total,,3", want: short, rule: "left out the total on line 4"},
	{text: ",from,to,peak|0,A,B,1|1,B,C,2", want: short, rule: `values from the column "peak"`},
	{text: "起点,终点,数量|A,B,1|B,C,2", want: short, rule: "line 1 taken as the header"},
	{text: "from,to,2025|A,B,1|B,C,2", want: short},
	{text: "from,to,units|A,B,1|from,to,units|B,C,2", want: short},
	{text: ",,from,to,units|,,A,B,1|,,B,C,2", want: short},
	{text: "from,to,mean,peak|A,B,9,1|B,C,9,2", options: Options{Columns: []string{"from", "TO", "peak"}}, want: short},
	{text: "x,A,B,9,1|y,B,C,9,2", options: Options{Columns: []string{"2", "3", "5"}}, want: short},
	{text: "A,B|B,C|B,C", want: short, rule: "one unit for each row"},
	{text: "u,v|0,1|1,2", want: "0 1 2: 0-1=1 1-2=1"},
	{text: "0,1,5|0,2,3|1,2,4", want: "0 1 2: 0-1=5 0-2=3 1-2=4"},
	{text: "0,1,2|1,2,3|2,0,1", want: "0 1 2: 0-1=2 0-2=1 1-2=3"},
	{text: "0 1|1 2|2 0", want: "0 1 2: 0-1=1 0-2=1 1-2=1"},
	{text: "0,1,2", want: "0 1: 0-1=2"},
	{text: "Zu\u0308rich,東京,1|Zürich,東京,1", want: "Zürich 東京: Zürich-東京=2"},
	{text: "from;to;units|A;B;1.200", options: Options{Decimal: "comma"}, want: "A B: A-B=1200"},

	{text: "Traffic, March 2025|A,B,1|B,C,2", want: short, rule: "line 1 taken as a title"},
	{text: "Metro demands|A B 1|B C 2 # new", want: short},
	{text: "Ring 7 demands|1 2 3|2 3 4", want: "1 2 3: 1-2=3 2-3=4"},
	{text: "A,B,１|B,C,１．５", want: short},
	{text: "A,1|B,2", options: Options{Layout: "pairs"}, want: "A 1 B 2: A-1=1 B-2=1"},

	// The rules.
	{text: "St. Ives,B,1|St Ives,B,1", want: "St. Ives B St Ives: St. Ives-B=1 B-St Ives=1", rule: `"St. Ives" and "St Ives" are two nodes`},
	{text: "A,B,2|A,B,3|B,A,4|C,A,0", want: "A B C: A-B=5", rule: "1 repeat in one direction added up; the larger of two directions taken for 1 pair"},
	{text: "A,B,0.1|A,B,0.2|B,C,0.31", options: Options{Circuit: "0.3"}, want: short, rule: "--circuit 0.3, rounded up for 1 pair"},
	{text: "A,B,1e-40|B,C,1.0000000000000000000001", want: short},
	{text: "A,B,1e10|B,C,1.5E+10", options: Options{Circuit: "1e10"}, want: short},
	{text: "10,2,1|2,1,1", want: "1 2 10: 1-2=1 2-10=1", rule: "-N keeps their places"},
	{text: "01,2.0,1|1,2,1", want: "01 2.0: 01-2.0=2"},
	{text: "3,1,2", options: Options{Nodes: 5}, want: "0 1 2 3 4: 1-3=2"},
	{text: "5,1,2", options: Options{Nodes: 5}, want: "1 2 3 4 5: 1-5=2"},
	{text: "A,B,1", options: Options{Nodes: 3}, want: "A B idle 1: A-B=1", rule: "then 1 idle node"},
	{text: "A,B,1|B,C,2", options: Options{Order: []string{"C", "X", "A", "B"}}, want: "C X A B: C-B=2 A-B=1"},
	{text: "a,B,1|A,B,1", want: "a B A: a-B=1 B-A=1", rule: `"a" and "A" are two nodes`},

	// Matrices.
	{text: ",A,B,C|a,0,1,0|b,1,0,2|c,0,2,0", want: short},
	{text: "Our ring|,,To|,,A,B,C|From,A,0,1,0|,B,1,0,2|,C,0,2,0", want: short},
	{text: ",A,B,C,Remarks|A,0,1,0,new|B,1,0,2|C,0,2,0,old", want: short, rule: `left out the column "Remarks"`},
	{text: ",A,B,C,D|A,0,1,2,3|B,1,0,4,5|C,2,4,0,6|D,3,5,6,0", want: named, rule: "matrix"},
	{text: "Title|from/to;A;B;C;D|A;-;1;2;3|B;;–;4;5|C;;;x;6|D", want: named},
	{text: ",A,B,C,D|D,3,5,6|C,2,4|B,1|A", want: named},
	{text: ",A,B,C,D|A,,1,2,3|B,,,4,5|C,,,,6", want: named},
	{text: ",B,C,D|A,1,2,3|B,,4,5|C,,,6", want: named},
	{text: ",A,B,C|B,1|C,2,4|D,3,5,6", want: named},
	{text: ",A,B,C,D,Total|A,,1,2,3,6|B,,,4,5,9|C,,,,6,6|D,,,,,0|Total,0,1,6,14,21", want: named, rule: "left out the column of totals"},
	{text: "  A B C D|A 0 1 2 3|B 1 0 4 5|C 2 4 0 6|D 3 5 6 0", want: named},
	{text: "A B C D|A - 1 2 3|B   - 4 5|C     - 6|D       -", want: named},
	{text: "A B C D|A   1 2 3|B     4 5|C       6", want: named},
	{text: "A B C D|A|B 1|C 2 4|D 3 5 6", want: named},
	{text: "A,B,C,D|0,1,2,3|1,0,4,5|2,4,0,6|3,5,6,0", want: named},
	{text: "A,0,1,2,3|B,1,0,4,5|C,2,4,0,6|D,3,5,6,0", want: named},
	{text: "A|B,1|C,2,4|D,3,5,6", want: named},
	{text: ",A,B,C|A,7,1,0|B,1,0,2|C,0,2,0", want: short, rule: "left out 1 value from a node to itself"},
	{text: "node,1,2,3,4|1,0,1,2,3|2,1,0,4,5|3,2,4,0,6|4,3,5,6,0", want: fromOne},
	{text: "1 2 3 4|1 0 1 2 3|2 1 0 4 5|3 2 4 0 6|4 3 5 6 0", want: fromOne},
	{text: "0,1,2,3|0,1,2,3|1,0,4,5|2,4,0,6|3,5,6,0", want: fromZero},
	{text: "0 1 2 3|1 0 4 5|2 4 0 6|3 5 6 0", want: fromZero},
	{text: "Traffic of 2025|4|0 1 2 3|1 0 4 5|2 4 0 6|3 5 6 0", want: fromZero},
	{text: ",1,2,3|1,,4,5|2,4,,6|3,5,6,", options: Options{Layout: "bare-matrix"}, want: fromZero},
	{text: ",1,2,3|1,,4,5|2,4,,6|3,5,6,", want: "1 2 3: 1-2=4 1-3=5 2-3=6"},
	{text: ",7,7,1|7,,4,|7,4,,|1,,,", want: "0 1 2 3: 0-1=7 0-2=7 0-3=1 1-2=4"},
	{text: ",10,20|10,,4|20,4,", options: Options{Layout: "matrix"}, want: "10 20: 10-20=4"},
	{text: ",1,2,3|,,4,5|,,,6|,,,", want: fromZero},
	{text: "0,1,2,3|,0,4,5|,,0,6|,,,0", want: fromZero},
	{text: "0 1 2 3|0 4 5|0 6|0", want: fromZero},
	{text: "1 2 3|4 5|6", want: fromZero},
	{text: "0|1 0|2 4 0|3 5 6 0", want: fromZero},
	{text: "1|2 4|3 5 6", want: fromZero},
	{text: "- 1 0|1 - 2|0 2 -", want: "0 1 2: 0-1=1 1-2=2"},
	{text: "0,1,2|1,0,3|2,3,0", options: Options{Layout: "matrix"}, want: "0 1 2: 0-1=1 0-2=2 1-2=3"},
	{text: "0,1,2|1,0,3|2,3,0", options: Options{Layout: "pairs"}, want: "0 1 2 3: 0-1=3"},

	// Formats of their own.
	{text: sndlibNative, want: short, rule: "SNDlib native"},
	{text: sndlibXML, want: short, rule: "SNDlib XML"},
	{text: strings.NewReplacer("8859-1", "8859-2", `"C"`, "\"\xa3\"", ">C<", ">\xa3<").Replace(sndlibXML), want: "A B Ł: A-B=1 B-Ł=2"},
	{text: twoLayers, options: Options{Sheet: "IP"}, want: short, rule: "Net2Plan"},
	{text: `<network><physicalTopology><node name="A"/><node name="A"/></physicalTopology><demandSet>
		<demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="2.5"/></demandSet></network>`, want: "A A (1): A-A (1)=3"},
	{text: "4 3 15 4 6|1 1 1 2 2 3|2 3 4 3 4 4|1 2 3 4 5 6", want: fromOne, rule: "C=15, at most 3 wavelengths and 4 ADMs on each"},
	{text: ">>graph6<<DQc", want: "0 1 2 3 4: 0-2=1 0-4=1 1-3=1 3-4=1"},
	{text: "Bw|Bg|", options: Options{Graph: 2}, want: "0 1 2: 0-1=1 1-2=1", rule: "graph 2 of 2"},
}

func TestReadableFiles(t *testing.T) {
	for _, c := range readable {
		got, err := Parse("f", lines(c.text), c.options)
		switch {
		case err != nil:
			t.Errorf("%q: %v", c.text, err)
		case show(got) != c.want:
			t.Errorf("%q gives %q, want %q", c.text, show(got), c.want)
		case !strings.Contains(got.Describe(), c.rule):
			t.Errorf("%q is described as %q, without %q", c.text, got.Describe(), c.rule)
		}
	}
}

var refused = []struct {
	text, want string
	options    Options
}{
	{text: "", want: "f: the file is empty"},
	{text: "New York Boston 3|Boston Reno 4", want: "f:1:4: a list of pairs without a header"},
	{text: "A,B|C,D,2", want: "f:1:3: the value is missing"},
	{text: "target,Mb/s|A,1|B,2.5", want: "a column seems to be missing"},
	{text: ":Fa@x^", want: "sparse6"},
	{text: "from,to,units", want: "f: the file has no demands"},
	{text: "from,to,units|A,B,-1", want: `f:2:3: "-1" is negative`},
	{text: "from,to,units|A,B,many", want: `f:2:3: "many" is not a number`},
	{text: "A,B,many|B,C,2", want: `f:1:3: "many" is not a number`},
	{text: "A,B,NaN|C,D,2", want: `f:1:3: "NaN" is not a number`},
	{text: "A,B,1|B,C,1e999999", want: `f:2:3: "1e999999" is too large`},
	{text: "A,B,1|B,C,1e12", want: "f:2:3: the demand of 1000000000000 between"},
	{text: strings.Repeat("A,B,9e17|", 30), options: Options{Circuit: "9e17"}, want: "above the limit"},
	{text: "A,B,1|B,C,", want: "f:2:3: the value is missing"},
	{text: "A,B,1|,C,2", want: "f:2:1: a node's name is missing"},
	{text: "A,B,1|B,B,2", want: `f:2:2: a demand from "B" to itself`},
	{text: "A,B\x1b[0m,1", want: "f:1:2: the node name"},
	{text: "from,to,units|A,B,1,5", want: "f:2:4: the row has more cells"},
	{text: "A,B,1,7|B,C,2,7|C,D,2,7", want: "--columns"},
	{text: "from,to,mean,peak|A,B,1,2", want: "--columns"},
	{text: "from,to,units|A,B,\"1,200\"", want: "f:2:3: \"1,200\" may have a decimal mark or a thousands separator; give --decimal"},
	{text: "0,1,2|1,0,3|2,3,0", want: "--layout"},
	{text: ",10,20|10,,4|20,4,", want: "--layout"},
	{text: "0,1,1|1,7,1", options: Options{Nodes: 5}, want: "f:2:2: node 7 is not on a ring of 5 nodes"},
	{text: "A,B,1|B,C,1", options: Options{Nodes: 2}, want: "3 nodes but -N is 2"},
	{text: "A,B,1|B,C,1", options: Options{Order: []string{"A", "B"}}, want: `f:2:2: the node "C" is missing from --order`},
	{text: "A,B,1", options: Options{Order: []string{"A", "B", "A"}}, want: "listed twice"},
	{text: "A,B,1", options: Options{Circuit: "0"}, want: "--circuit"},
	{text: ",A,B,C|A,0,1,2|B,1,0,lots|C,2,3,0", want: `f:3:4: "lots" is not a number`},
	{text: ",A,B,C|A,0,1,2|Bee,1,0,3|C,2,3,0", want: `f:3:1: the row "Bee" has no column`},
	{text: ",A,B,C|A,0,1,2|B,1,0,3", want: `f:1:4: the column "C" has no row`},
	{text: ",A,B,C|A,0,1,2|B,1,0,3,4|C,2,3,0", want: "f:3:5: the row has 4 values"},
	{text: "0 1 2 3|1 0 4|2 4 0 6|3 5 6 0", want: "f:2:4: the row has 3 values"},
	{text: "0 1 2 3|1 0 4 5|2 4 0 6", want: "neither a square nor a triangle"},
	{text: "0 1 2 3|1 0 4 5|2 4 0 -6|3 5 6 0", want: `f:3:4: "-6" is negative`},
	{text: "4 3 15 4 2|1 1|2 5|1 2", want: "f:3:2: there is no node 5"},
	{text: "4 3 15 4 2|1 1|2 3|1", want: "2 pairs need 6 numbers"},
	{text: "Bw|Bg", want: "--graph"},
	{text: "DQ", want: "f:1: \"DQ\" is neither"},
	{text: strings.Replace(sndlibNative, "2.00 4 #", "-2 4 #", 1), want: `f:12:16: "-2" is negative`},
	{text: strings.Replace(sndlibNative, "( C B )", "( C Z )", 1), want: `f:12:10: the node "Z"`},
	{text: sndlibNative[:strings.LastIndex(sndlibNative, "D2")], want: "f:10:1: the bracket after \"DEMANDS\" is never closed"},
	{text: strings.Replace(sndlibXML, ">2<", ">x<", 1), want: `f:6:65: the demand's value "x" is not a number`},
	{text: sndlibXML[:len(sndlibXML)-20], want: "the XML is damaged"},
	{text: strings.Repeat("<a>", 200), want: "nested above the limit"},
	{text: twoLayers, want: "--sheet"},
}

func TestRefusedFiles(t *testing.T) {
	for _, c := range refused {
		got, err := Parse("f", lines(c.text), c.options)
		if err == nil {
			t.Errorf("%q gives %q, want the error %q", c.text, show(got), c.want)
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %q, want %q", c.text, err, c.want)
		}
	}
}

func TestWorkbookWithOtherSheets(t *testing.T) {
	book := excelize.NewFile()
	fill := func(sheet string, rows ...[]any) []byte {
		_, err := book.NewSheet(sheet)
		for i, row := range rows {
			err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("B", i+3), &row))
		}
		buffer, writeErr := book.WriteToBuffer()
		if err = errors.Join(err, writeErr); err != nil {
			t.Fatal(err)
		}
		return buffer.Bytes()
	}
	fill("Notes", []any{"Made up", "for a test"})
	data := fill("2025", []any{"Title"}, []any{nil, "A", "B", "C"}, []any{"A", nil, 1}, []any{"B", nil, nil, 2.0000000000000004}, []any{"C"})
	if got, err := Parse("f", data, Options{}); err != nil || show(got) != short {
		t.Fatalf("got %v, %v", got, err)
	}
	data = fill("2026", []any{"from", "to", "units"}, []any{"A", "B", -1})
	if _, err := Parse("f", data, Options{}); err == nil || !strings.Contains(err.Error(), "--sheet") {
		t.Errorf("two sheets of demands: got %v", err)
	}
	if _, err := Parse("f", data, Options{Sheet: "2026"}); err == nil || !strings.Contains(err.Error(), "f[2026]:4:4:") {
		t.Errorf("a negative value: got %v", err)
	}
}

func TestParseCapacity(t *testing.T) {
	for text, want := range map[string]int{
		"16": 16, "OC-48/OC-3": 16, "oc192/sts-1": 192, "STM-16/VC-4": 16, "STM-64 / VC-4-4c": 16, "OC-48/STM-1": 16,
		"OC-12/OC-3c": 4, "STM-1/VC-12": 63, "OC-3/DS1": 84, "STM-16/STM-0": 48,
		"0": 0, "1.5": 0, "OC-48": 0, "OC-3/OC-48": 0, "OC-47/OC-3": 0, "48/3": 0,
	} {
		if got, err := ParseCapacity(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q gives %d, %v; want %d", text, got, err, want)
		}
	}
}

func referenceData(t *testing.T) string {
	folder := os.Getenv("GROOMBOOK_REFERENCE_DATA")
	if folder == "" {
		t.Skip("GROOMBOOK_REFERENCE_DATA is not set")
	}
	return folder
}

func TestCSPLibFilesMatchTheirTable(t *testing.T) {
	folder := filepath.Join(referenceData(t), "csplib-sonet")
	index, err := os.ReadFile(filepath.Join(folder, "optima.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		fields := strings.Fields(line)
		file, err := Read(filepath.Join(folder, fields[0]+".txt"), nil, Options{})
		if err != nil {
			t.Fatal(err)
		}
		in := file.Instance(grooming.Uni, 0)
		got := fmt.Sprint(in.Nodes, in.MaxWavelengths, in.Capacity, in.MaxRingNodes, in.PairCount(), in.TotalUnits())
		if want := strings.Join(fields[1:7], " "); got != want {
			t.Errorf("%s: got %s, want %s", fields[0], got, want)
		}
	}
}

func TestNet2PlanFiles(t *testing.T) {
	for name, nodes := range map[string]int{"NSFNet": 14, "eon_N18_E66_withTraffic": 18, "internet2_N9_E26_withTraffic": 9} {
		file, err := Read(filepath.Join(referenceData(t), "net2plan", name+".n2p"), nil, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if in := file.Instance(grooming.Uni, 1); in.Nodes != nodes || in.PairCount() != nodes*(nodes-1)/2 {
			t.Errorf("%s: %s", name, file.Describe())
		}
	}
}

// FuzzParse covers every reader, since the content chooses among them.
func FuzzParse(f *testing.F) {
	for _, c := range readable {
		f.Add(lines(c.text), uint8(0), uint8(c.options.Nodes))
	}
	for i, c := range refused {
		f.Add(lines(c.text), uint8(i), uint8(c.options.Nodes))
	}
	choices := []Options{{}, {Layout: pairsLayout}, {Layout: matrixLayout}, {Layout: csplibLayout}, {Layout: bareLayout},
		{Columns: []string{"2", "1", "3"}}, {Circuit: "0.3", Graph: 2}, {Order: []string{"B", "A", "C"}}}
	f.Fuzz(func(t *testing.T, data []byte, choice, nodes uint8) {
		options := choices[int(choice)%len(choices)]
		options.Nodes = int(nodes)
		file, err := Parse("f", data, options)
		if errors.Is(err, errNoMatrix) {
			t.Fatal("an internal error reached the user")
		}
		if err != nil {
			return
		}
		if err := file.Instance(grooming.Uni, grooming.MaxUnits).Validate(); err != nil {
			t.Fatalf("%s: %v", file.Describe(), err)
		}
	})
}

func FuzzParseCapacity(f *testing.F) {
	f.Add("STM-64/VC-4-4c")
	f.Fuzz(func(t *testing.T, text string) {
		if capacity, err := ParseCapacity(text); err == nil && capacity < 1 {
			t.Fatalf("%q gives %d", text, capacity)
		}
	})
}
