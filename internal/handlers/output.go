package handlers

import (
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

const jsonType = "application/json"

// formatOf picks the form of a result from ?format= or else Accept.
func formatOf(r *http.Request, offered []export.Format) (export.Format, error) {
	name := r.URL.Query().Get("format")
	if format, acceptable := negotiate(r, offered); name == "" && acceptable {
		return format, nil
	}
	var names []string
	for _, format := range offered {
		names = append(names, format.Name)
	}
	choices := "this result can be " + strings.Join(names, ", ") + "; " + export.Restrictions
	if name != "" {
		if i := slices.Index(names, name); i >= 0 {
			return offered[i], nil
		}
		return export.Format{}, badParameter("format", "%s", choices)
	}
	return export.Format{}, refuse(http.StatusNotAcceptable, "nothing in Accept fits: %s", choices)
}

// sendAnswer writes a result. Forms other than JSON hold only the plan, so the
// outcome goes into headers, and having no plan is an error.
func (s *Server) sendAnswer(w http.ResponseWriter, request *problem.Request, answer *problem.Answer, format export.Format) error {
	header, contentType := w.Header(), jsonType
	header.Add("Vary", "Accept")
	if format != export.JSON {
		if !answer.Status.HasPlan() {
			return noPlan(answer)
		}
		contentType = format.MediaType + "; charset=utf-8"
		header.Set("Content-Disposition", `attachment; filename="`+request.Kind.Name+format.Extension+`"`)
		header.Set("Schedd-Status", string(answer.Status))
		header.Set("Schedd-Objective", strconv.FormatFloat(*answer.Objective, 'f', -1, 64))
		header.Set("Schedd-Bound", strconv.FormatFloat(*answer.Bound, 'f', -1, 64))
		for _, warning := range answer.Warnings {
			header.Add("Schedd-Warning", strconv.QuoteToASCII(warning))
		}
	}
	s.send(w, http.StatusOK, contentType, func(out io.Writer) error { return answer.Write(out, format) })
	return nil
}

func noPlan(answer *problem.Answer) error {
	p := refuse(http.StatusUnprocessableEntity, "%s", answer.Headline())
	if answer.Conflict != nil {
		for _, cause := range answer.Conflict.Causes[:min(len(answer.Conflict.Causes), input.MaxFaults)] {
			p.Errors = append(p.Errors, input.At(cause.Pointer, "%s", cause.Detail))
		}
	}
	return p
}
