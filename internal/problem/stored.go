package problem

import (
	"bytes"
	"fmt"
	"io"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
)

// smallResult is the size up to which a result may be gathered in a growing buffer.
const smallResult = 4 << 20

// Gather returns all that write writes, which must be the same each time. A large
// result is measured and then written again, as a buffer that grew to hold it would
// take up to four times its size.
func Gather(write func(io.Writer) error) ([]byte, error) {
	var first measure
	if err := write(&first); err != nil || first.size <= smallResult {
		return first.head, err
	}
	whole := bytes.NewBuffer(make([]byte, 0, first.size))
	err := write(whole)
	return whole.Bytes(), err
}

// measure counts what is written, and keeps it while it is small.
type measure struct {
	head []byte
	size int
}

func (m *measure) Write(p []byte) (int, error) {
	m.size += len(p)
	if m.size <= smallResult {
		m.head = append(m.head, p...)
	}
	return len(p), nil
}

// extent is where a value stands in the JSON that is decoded. It saves a copy.
type extent struct{ start, end int64 }

// UnmarshalJSONFrom implements json.UnmarshalerFrom.
func (e *extent) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	value, err := decoder.ReadValue()
	e.end = decoder.InputOffset()
	e.start = e.end - int64(len(value))
	return err
}

// Restore rebuilds a request and its answer from the JSON result, so that the answer
// can be written in another format.
func (k *Kind) Restore(doc *input.Document, result []byte) (*Request, *Answer, error) {
	var stored struct {
		Outcome
		Plan extent `json:"plan"`
	}
	if err := json.Unmarshal(result, &stored); err != nil {
		return nil, nil, fmt.Errorf("read a stored result: %w", err)
	}
	answer := &Answer{Outcome: stored.Outcome}
	if !answer.Status.HasPlan() {
		request, err := k.read(doc, nil)
		return request, answer, err
	}
	plan, err := input.DecodeBytes(result[stored.Plan.start:stored.Plan.end], k.PlanShape())
	if err != nil {
		return nil, nil, fmt.Errorf("read a stored plan: %w", err)
	}
	request, err := k.read(doc, new(plan.Root()))
	if err != nil {
		return nil, nil, fmt.Errorf("read a stored plan: %w", err)
	}
	_, _, answer.Report = request.Model.Score()
	return request, answer, nil
}
