package problems

import (
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/schedd/schedd/internal/export"
)

// guided is a report that can be a programme guide.
type guided interface{ guide() export.Guide }

// booked is a report that says how each booking, or request, is served.
type booked interface{ bookingTable() export.Table }

// Formats returns the forms that the request's result can take.
func (r *Request) Formats() []export.Format {
	formats := []export.Format{export.JSON, export.CSV, export.SVG, export.CSVExcel}
	switch r.model.(type) {
	case *multicastModel, *pullModel:
		formats = append(formats, export.CSVBookings, export.CSVBookingsExcel)
	}
	if m, ok := r.model.(*multicastModel); ok && m.times.instants {
		formats = append(formats, export.ICS, export.XMLTV)
	}
	return formats
}

// Write writes the result in one of its request's Formats. All but JSON need a plan.
func (a *Answer) Write(out io.Writer, format export.Format) error {
	switch format {
	case export.CSV:
		return a.report.table().WriteCSV(out)
	case export.CSVExcel:
		return a.report.table().WriteExcelCSV(out)
	case export.CSVBookings:
		return a.report.(booked).bookingTable().WriteCSV(out)
	case export.CSVBookingsExcel:
		return a.report.(booked).bookingTable().WriteExcelCSV(out)
	case export.SVG:
		chart := a.report.chart()
		chart.Subtitle = a.Headline()
		return chart.WriteSVG(out)
	case export.ICS:
		return a.report.(guided).guide().WriteICS(out, time.Now())
	case export.XMLTV:
		return a.report.(guided).guide().WriteXMLTV(out)
	}
	return a.writeJSON(out)
}

// Table returns the plan as rows. The answer must have one.
func (a *Answer) Table() export.Table { return a.report.table() }

// Headline says in one line what the solve established, and how good its plan is.
func (a *Answer) Headline() string {
	switch {
	case a.Conflict != nil:
		return "No plan exists. " + a.Conflict.Detail
	case !a.Status.HasPlan():
		return "No plan was found: " + a.Detail
	case *a.Gap == 0:
		return fmt.Sprintf("Objective %s, %s. %s", Figure(*a.Objective), a.Status, a.report.summary())
	}
	return fmt.Sprintf("Objective %s, %s, within %.2g%% of the bound %s. %s",
		Figure(*a.Objective), a.Status, 100**a.Gap, Figure(*a.Bound), a.report.summary())
}

// Figure spells a number for people: with four significant digits, or whole.
func Figure(x float64) string {
	if x >= 1000 || x <= -1000 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}
