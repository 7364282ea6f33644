package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/groombook/groombook/grooming"
	"github.com/groombook/groombook/internal/cache"
	"github.com/groombook/groombook/internal/notebook"
	"github.com/groombook/groombook/internal/table"
	"github.com/groombook/groombook/internal/traffic"
)

// instanceKeys are the keys that say which instances a cell covers.
type instanceKeys struct {
	Model          []string      `spec:"model"`
	C              notebook.Axis `spec:"C"`
	N              notebook.Grid `spec:"N"`
	Data           string        `spec:"data"`
	Uniform        notebook.Grid `spec:"uniform"`
	MaxRingNodes   notebook.Grid `spec:"max_ring_nodes"`
	MaxWavelengths notebook.Grid `spec:"max_wavelengths"`
	Seed           notebook.Grid `spec:"seed"`
	demandKeys
}

// A point is one place of the grid. Zero means that the cell leaves a value open.
type point struct {
	model                        grooming.Model
	capacity, nodes, uniform     int
	maxRingNodes, maxWavelengths int
	seed                         int
	file                         *demandFile
	graph                        int
}

// A problem is the instance of a point.
type problem struct {
	grooming.Instance
	digest cache.Key
	facts  facts // the columns that describe it
}

// facts holds a row's values by column.
type facts map[string]table.Value

func (p point) String() string {
	parts := []string{string(p.model)}
	if p.file != nil {
		parts = append(parts, p.file.label())
	}
	if p.graph != 0 {
		parts = append(parts, fmt.Sprintf("graph %d", p.graph))
	}
	if p.capacity != 0 {
		parts = append(parts, fmt.Sprintf("C=%d", p.capacity))
	}
	if p.nodes != 0 {
		parts = append(parts, fmt.Sprintf("N=%d", p.nodes))
	}
	return strings.Join(parts, ", ")
}

// unset marks a limit that the cell leaves to the demand file. A limit of 0 is none.
const unset = -1

func (p point) instance() grooming.Instance {
	in := grooming.Instance{Model: p.model, Capacity: p.capacity, Nodes: p.nodes, Demands: grooming.Uniform(p.uniform)}
	if p.file != nil {
		in = p.file.traffic(p).Instance(p.model, p.capacity)
	}
	if p.maxRingNodes != unset {
		in.MaxRingNodes = p.maxRingNodes
	}
	if p.maxWavelengths != unset {
		in.MaxWavelengths = p.maxWavelengths
	}
	return in
}

func (p point) build() (problem, error) {
	in := p.instance()
	described := facts{
		"model": table.Text(string(in.Model)), "C": table.Int(in.Capacity), "N": table.Int(in.Nodes),
		"requests": table.Int(in.PairCount()), "units": table.Int(in.TotalUnits()),
		"uniform": table.Int(p.uniform), "seed": table.Int(p.seed), "graph": table.Int(p.graph),
		"max_ring_nodes": table.Int(in.MaxRingNodes), "max_wavelengths": table.Int(in.MaxWavelengths),
	}
	if p.file != nil {
		described["demands"] = table.Text(p.file.label())
	}
	return problem{in, digest(in), described}, nil
}

// A grid is the instances of a cell, and the columns that tell them apart beyond model, C and N.
type grid struct {
	points  []point
	columns []string

	cell         *notebook.Cell
	runsPerPoint int
	err          error
}

// vary multiplies the grid by the values of one key, unless it would outgrow MaxRuns.
func vary[T any](g *grid, key string, values []T, set func(*point, T)) {
	if g.err != nil || len(values) == 0 {
		return
	}
	if len(g.points)*len(values) > MaxRuns/g.runsPerPoint {
		g.err = g.cell.Errorf(key, "the grid has more than the limit of %d runs; shorten a range, give it a step, or split the cell", MaxRuns)
		return
	}
	varied := make([]point, 0, len(g.points)*len(values))
	for _, p := range g.points {
		for _, value := range values {
			set(&p, value)
			varied = append(varied, p)
		}
	}
	g.points = varied
}

// varyNumber is vary for a key of whole numbers. It adds the key's column if the cell gives the key.
func (g *grid) varyNumber(key string, values []int, least int, field func(*point) *int) {
	if len(values) == 0 {
		return
	}
	if g.err == nil && slices.Min(values) < least {
		g.err = g.cell.Errorf(key, "%s is %d; give %d or more", key, slices.Min(values), least)
	}
	if key != "C" && key != "N" {
		g.columns = append(g.columns, key)
	}
	vary(g, key, values, func(p *point, value int) { *field(p) = value })
}

// expand lists the instances, the last key varying fastest. It refuses a bad one before any work.
func (k instanceKeys) expand(cell *notebook.Cell, runsPerPoint int) (*grid, error) {
	g := &grid{points: []point{{model: grooming.Uni, uniform: 1, seed: 1, maxRingNodes: unset, maxWavelengths: unset}}, cell: cell, runsPerPoint: runsPerPoint}
	if runsPerPoint > MaxRuns {
		return nil, cell.Errorf("effort", "the grid has more than the limit of %d runs; give fewer efforts", MaxRuns)
	}
	if err := k.fromTable(g); err != nil {
		return nil, err
	}
	var models []grooming.Model
	for _, name := range k.Model {
		model, err := grooming.ParseModel(name)
		if err != nil {
			return nil, cell.Errorf("model", "%v", err)
		}
		if !slices.Contains(models, model) {
			models = append(models, model)
		}
	}
	vary(g, "model", models, func(p *point, model grooming.Model) { p.model = model })
	capacities, err := parseCapacities(cell, k.C)
	if err != nil {
		return nil, err
	}
	if err := k.varyFiles(g); err != nil {
		return nil, err
	}
	g.varyNumber("C", capacities, 1, func(p *point) *int { return &p.capacity })
	g.varyNumber("N", k.N, 2, func(p *point) *int { return &p.nodes })
	g.varyNumber("uniform", k.Uniform, 1, func(p *point) *int { return &p.uniform })
	g.varyNumber("max_ring_nodes", k.MaxRingNodes, 0, func(p *point) *int { return &p.maxRingNodes })
	g.varyNumber("max_wavelengths", k.MaxWavelengths, 0, func(p *point) *int { return &p.maxWavelengths })
	g.varyNumber("seed", k.Seed, 0, func(p *point) *int { return &p.seed })
	if g.err != nil {
		return nil, g.err
	}
	for _, p := range g.points {
		if err := p.check(cell); err != nil {
			return nil, err
		}
	}
	g.noteRules()
	return g, nil
}

// parseCapacities takes whole numbers, and pairs of rates such as OC-48/OC-3.
func parseCapacities(cell *notebook.Cell, values notebook.Axis) ([]int, error) {
	var capacities []int
	seen := map[int]bool{}
	for _, value := range values {
		capacity, err := traffic.ParseCapacity(value.String())
		if err != nil {
			return nil, cell.Errorf("C", "%v", err)
		}
		if !seen[capacity] {
			seen[capacity] = true
			capacities = append(capacities, capacity)
		}
	}
	return capacities, nil
}

func (p point) check(cell *notebook.Cell) error {
	if p.file != nil {
		if err := p.file.load(cell, p); err != nil {
			return cell.Errorf("demands", "%v", err)
		}
	}
	in := p.instance()
	if in.Capacity == 0 {
		return cell.Errorf("C", `the %s cell needs a grooming ratio; add a line such as "C: 16"`, cell.Kind)
	}
	if in.Nodes == 0 {
		return cell.Errorf("N", `the %s cell needs a number of nodes; add a line such as "N: 8..60"`, cell.Kind)
	}
	if err := in.Validate(); err != nil {
		return cell.Errorf("N", "at %s: %v", p, err)
	}
	return nil
}

// fromTable starts the grid from the rows of an earlier table, for instances that form no rectangle.
// The cell's own keys outrank the table's columns.
func (k instanceKeys) fromTable(g *grid) error {
	if k.Data == "" {
		return nil
	}
	source, err := g.cell.Table(k.Data)
	if err != nil {
		return err
	}
	var points []point
	seen := map[point]bool{}
	for number, values := range source.Rows {
		p := g.points[0]
		for i, column := range source.Columns {
			if g.cell.Has(column) {
				continue
			}
			if err := p.setColumn(column, values[i]); err != nil {
				return g.cell.Errorf("data", "row %d of %s: %v", number+1, k.Data, err)
			}
		}
		if !seen[p] {
			seen[p] = true
			points = append(points, p)
		}
	}
	vary(g, "data", points, func(p *point, listed point) { *p = listed })
	if len(points) == 0 {
		g.points = nil
	}
	return g.err
}

func (p *point) setColumn(column string, value table.Value) (err error) {
	field := map[string]*int{"C": &p.capacity, "N": &p.nodes}[column]
	if column == "model" {
		p.model, err = grooming.ParseModel(value.String())
	} else if field != nil {
		number, whole := value.AsInt()
		if !whole || number < 1 || number > grooming.MaxUnits {
			return fmt.Errorf("%s is %q; give a whole number from 1 up", column, value)
		}
		*field = int(number)
	}
	return err
}

// row lays out the values of several sets of facts. A column that all of them lack is missing.
func row(columns []string, sets ...facts) []table.Value {
	values := make([]table.Value, len(columns))
	for _, set := range sets {
		for i, column := range columns {
			if value, ok := set[column]; ok {
				values[i] = value
			}
		}
	}
	return values
}
