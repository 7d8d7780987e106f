package handlers

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/schedd/schedd/internal/jobs"
)

// minRate is the slowest that a body may move on average, in bytes a second,
// once the server's patience is used up.
const minRate = 32 << 10

// errBody marks a failure to read the request's body from its connection.
var errBody = errors.New("read the body")

// pace sets the deadlines of one direction of a connection.
type pace struct {
	patience time.Duration
	began    time.Time
	moved    int64
}

func (p *pace) deadline() time.Time {
	behind := time.Since(p.began) - time.Duration(p.moved)*time.Second/minRate
	return time.Now().Add(p.patience - max(behind, 0))
}

// body reads a request within its limits of size, speed and shared room.
type body struct {
	pace
	from    io.Reader
	control *http.ResponseController
	ticket  *jobs.Ticket
	ended   bool
}

// openBody refuses a body whose stated length is too large, or has no room,
// before any of it is read.
func (s *Server) openBody(w http.ResponseWriter, r *http.Request, ticket *jobs.Ticket) (io.Reader, error) {
	if r.ContentLength > s.MaxBody {
		return nil, &http.MaxBytesError{Limit: s.MaxBody}
	}
	if encoding := r.Header.Get("Content-Encoding"); encoding != "" && encoding != "identity" {
		return nil, refuse(http.StatusUnsupportedMediaType, "the body has a Content-Encoding; send it uncompressed")
	}
	if err := ticket.Reserve(r.ContentLength); err != nil {
		return nil, err
	}
	return &body{
		pace:    pace{patience: s.Patience, began: time.Now()},
		from:    http.MaxBytesReader(w, r.Body, s.MaxBody),
		control: http.NewResponseController(w),
		ticket:  ticket,
	}, nil
}

func (b *body) Read(p []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	_ = b.control.SetReadDeadline(b.deadline()) // A test's recorder has no deadlines.
	n, err := b.from.Read(p)
	b.moved += int64(n)
	b.ended = errors.Is(err, io.EOF)
	if b.ended {
		// The server now reads on to notice a hang-up, which must not time out.
		_ = b.control.SetReadDeadline(time.Time{})
		return n, io.EOF
	}
	if err != nil {
		return n, fmt.Errorf("%w: %w", errBody, err)
	}
	return n, b.ticket.Reserve(b.moved)
}

// reply writes a response, and drops a client that stops reading it.
type reply struct {
	pace
	to      http.ResponseWriter
	control *http.ResponseController
}

// send answers with what write produces.
func (s *Server) send(w http.ResponseWriter, status int, contentType string, write func(io.Writer) error) {
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	out := &reply{pace: pace{patience: s.Patience, began: time.Now()}, to: w, control: http.NewResponseController(w)}
	_ = write(out) // Writing fails only if the client has left or stalled.
}

func (r *reply) Write(p []byte) (int, error) {
	const piece = 64 << 10
	for sent := 0; ; {
		_ = r.control.SetWriteDeadline(r.deadline()) // A test's recorder has no deadlines.
		n, err := r.to.Write(p[sent:min(sent+piece, len(p))])
		r.moved += int64(n)
		sent += n
		if err != nil || sent == len(p) {
			return sent, err
		}
	}
}
