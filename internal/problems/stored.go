package problems

import (
	"bytes"
	"fmt"
	"io"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/wire"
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

// Restore rebuilds the answer to a request from its JSON result, so that it can be
// written in another format.
func (r *Request) Restore(result []byte) (*Answer, error) {
	var stored struct {
		Outcome
		Plan extent `json:"plan"`
	}
	if err := json.Unmarshal(result, &stored); err != nil {
		return nil, fmt.Errorf("read a stored result: %w", err)
	}
	answer := &Answer{Outcome: stored.Outcome}
	if !answer.Status.HasPlan() {
		return answer, nil
	}
	plan, err := wire.DecodeBytes(result[stored.Plan.start:stored.Plan.end], r.Problem.shape("Plan"))
	if err == nil {
		r, err = r.Problem.readWith(r.doc, new(plan.Root()))
	}
	if err != nil {
		return nil, fmt.Errorf("read a stored plan: %w", err)
	}
	_, _, answer.report = r.model.evaluate()
	return answer, nil
}
