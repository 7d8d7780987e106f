package handlers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/jobs"
)

// reader says how to read one kind of request.
type reader[T any] struct {
	layout  table.Layout
	shape   *input.Shape
	convert func(*input.Document) (T, error)
}

// admit takes room for a request, reads it, and holds the room while serve answers.
func admit[T any](s *Server, gate *jobs.Gate, in reader[T], serve func(http.ResponseWriter, *http.Request, T) error) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		ticket, err := gate.AdmitFor(callerOf(r))
		if err != nil {
			return err
		}
		defer ticket.Release()
		source, err := s.sourceOf(w, r, ticket, in.layout)
		if err != nil {
			return err
		}
		request, err := intake.Read(r.Context(), source, in.layout, in.shape, in.convert)
		if err != nil {
			return err
		}
		return serve(w, r, request)
	}
}

// sniffed holds the starts of the media types whose content tells what it is. They
// include curl's default, and what browsers on Windows call a CSV file.
var sniffed = []string{
	"text/", "application/csv", "application/x-www-form-urlencoded", "application/octet-stream",
	"application/vnd.ms-excel", "application/vnd.openxmlformats-officedocument.spreadsheetml",
}

func (s *Server) sourceOf(w http.ResponseWriter, r *http.Request, ticket *jobs.Ticket, layout table.Layout) (intake.Source, error) {
	source := intake.Source{Size: int(r.ContentLength), Parameters: map[string]string{}}
	source.Room = func(size int64) error {
		// A table grows as a workbook is unpacked, and as a job stores its rows.
		if size > 2*s.MaxBody {
			return input.Reject(input.TooLarge, input.Fault{Detail: fmt.Sprintf("the table expands to more than %d bytes, twice the limit on a body; split it", 2*s.MaxBody)})
		}
		return ticket.Reserve(min(size, s.MaxBody))
	}
	mediaType, details, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	startsWith := func(prefix string) bool { return strings.HasPrefix(mediaType, prefix) }
	switch {
	case mediaType == jsonType || strings.HasSuffix(mediaType, "+json"):
		source.Form = intake.JSON
	case mediaType != "" && mediaType != "multipart/form-data" && !slices.ContainsFunc(sniffed, startsWith):
		return source, refuse(http.StatusUnsupportedMediaType, "send JSON with the header 'Content-Type: application/json', or a table with 'Content-Type: text/csv'")
	}
	var err error
	if source.Body, err = s.openBody(w, r, ticket); err == nil && mediaType == "multipart/form-data" {
		err = unpackUpload(r, multipart.NewReader(source.Body, details["boundary"]), layout, &source)
	}
	if err != nil {
		return source, err
	}
	for name, values := range r.URL.Query() {
		source.Parameters[name] = values[0]
	}
	delete(source.Parameters, "format")
	if charset := details["charset"]; charset != "" && !strings.EqualFold(charset, "utf-8") {
		source.Parameters["encoding"] = cmp.Or(source.Parameters["encoding"], charset)
	}
	return source, nil
}

// unpackUpload makes a form's main file the source's body, and those that are named for a
// side its attachments. It adds the other parts to the request's query.
func unpackUpload(r *http.Request, form *multipart.Reader, layout table.Layout, source *intake.Source) error {
	const mostParts = 64
	var files [][]byte
	source.Attachments = map[string][]byte{}
	query := r.URL.Query()
	for range mostParts {
		var content []byte
		part, err := form.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a form that was cut short.
			break
		}
		if err == nil {
			content, err = io.ReadAll(part)
		}
		switch {
		case errors.Is(err, errBody), errors.Is(err, jobs.ErrFull):
			return err
		case err != nil:
			return refuse(http.StatusBadRequest, "the upload is malformed; with curl, use -F file=@bookings.csv")
		case part.FileName() != "" && isSide(layout, part.FormName()):
			if _, twice := source.Attachments[part.FormName()]; twice {
				return badParameter(part.FormName(), "is given twice; keep one")
			}
			source.Attachments[part.FormName()] = content
		case part.FileName() != "" || part.FormName() == "file":
			files = append(files, content)
		case len(content) > 0:
			query.Add(part.FormName(), string(content))
		}
	}
	if len(files) != 1 {
		return refuse(http.StatusBadRequest, "the upload has %d files, and must have one%s; with curl, use -F file=@bookings.csv", len(files), besideSides(layout))
	}
	source.Body, source.Size, r.URL.RawQuery = bytes.NewReader(files[0]), len(files[0]), query.Encode()
	return checkParameters(r)
}

func isSide(layout table.Layout, name string) bool {
	_, is := layout.Side(name)
	return is
}

func besideSides(layout table.Layout) string {
	if len(layout.Sides) == 0 {
		return ""
	}
	var names []string
	for _, side := range layout.Sides {
		names = append(names, side.Field)
	}
	return ", beside those in parts named " + strings.Join(names, ", ")
}
