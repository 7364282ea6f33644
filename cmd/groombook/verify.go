package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/groombook/groombook/grooming"
	"github.com/groombook/groombook/internal/textfile"
)

type verifyJSON struct {
	File  string `json:"file"`
	Valid bool   `json:"valid"`
	*instanceJSON
	*summaryJSON
	Error   string       `json:"error,omitempty"`
	Witness *witnessJSON `json:"witness,omitempty"`
}

type summaryJSON struct {
	ADMs        int `json:"adms"`
	Wavelengths int `json:"wavelengths"`
	PeakLoad    int `json:"peak_load"`
}

type witnessJSON struct {
	Rule       grooming.Rule `json:"rule"`
	Wavelength *int          `json:"wavelength,omitempty"`
	Link       *int          `json:"link,omitempty"`
	Pair       []int         `json:"pair,omitempty"`
	Got        int64         `json:"got"`
	Want       int64         `json:"want"`
}

func newVerifyCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Check solution files",
		Long: `Verify checks that each solution file carries exactly its demands within its
capacity and limits, and counts its ADMs. A - reads standard input.

It exits 1 with a witness if a solution is invalid, and 2 if a file cannot be read.`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, paths []string) error { return verifyFiles(cmd, paths, asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON object for each file")
	return cmd
}

func needFiles(cmd *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		return fmt.Errorf("name at least one solution file; see '%s --help'", cmd.CommandPath())
	}
	return nil
}

func verifyFiles(cmd *cobra.Command, paths []string, asJSON bool) error {
	var verifier grooming.Verifier
	var unreadable []error
	invalid := 0
	for _, path := range paths {
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		result := verifyJSON{File: path}
		if s, err := readSolution(path, cmd.InOrStdin()); err != nil {
			unreadable, result.Error = append(unreadable, err), err.Error()
		} else if result.judge(&verifier, s); !result.Valid {
			invalid++
		}
		switch out := cmd.OutOrStdout(); {
		case asJSON:
			if err := printJSON(out, result); err != nil {
				return err
			}
		case result.Valid:
			fmt.Fprintf(out, "%s: valid: %d ADMs on %d wavelengths (%s, C=%d, N=%d)\n",
				path, result.ADMs, result.Wavelengths, result.Model, result.Capacity, result.Nodes)
		case result.instanceJSON != nil:
			fmt.Fprintf(out, "%s: invalid: %s\n", path, result.Error)
		}
	}
	if len(unreadable) > 0 {
		return errors.Join(unreadable...)
	}
	if invalid > 0 {
		return answerNo(fmt.Errorf("invalid solutions: %d of %d", invalid, len(paths)))
	}
	return nil
}

func (r *verifyJSON) judge(verifier *grooming.Verifier, s *grooming.Solution) {
	instance := describeInstance(s.Instance)
	r.instanceJSON = &instance
	summary, err := verifier.Verify(s)
	if r.Valid = err == nil; r.Valid {
		r.summaryJSON = &summaryJSON{summary.ADMs, summary.Wavelengths, summary.PeakLoad}
		return
	}
	r.Error = err.Error()
	v, ok := errors.AsType[*grooming.Violation](err)
	if !ok {
		return
	}
	r.Witness = &witnessJSON{Rule: v.Rule, Got: v.Got, Want: v.Want}
	if v.Wavelength >= 0 {
		r.Witness.Wavelength = &v.Wavelength
	}
	if v.Link >= 0 {
		r.Witness.Link = &v.Link
	}
	if v.U >= 0 || v.Rule == grooming.BadRoute {
		r.Witness.Pair = []int{v.U, v.V}
	}
}

// readSolution reads a solution file in any usual encoding, or standard input for "-".
func readSolution(path string, stdin io.Reader) (*grooming.Solution, error) {
	if path == "-" {
		return grooming.Read(textfile.NewReader(stdin), "standard input")
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: there is no such file; check the name", path)
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder; name the solution files in it", path)
	}
	return grooming.Read(textfile.NewReader(file), path)
}
