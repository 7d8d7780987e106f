package problem

import (
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/schedd/schedd/internal/export"
)

// guided is a report that can be a programme guide.
type guided interface{ Guide() export.Guide }

// booked is a report that says how each booking, or request, is served.
type booked interface{ BookingTable() export.Table }

// Write writes the result in one of its request's Formats. All but JSON need a plan.
func (a *Answer) Write(out io.Writer, format export.Format) error {
	switch format {
	case export.CSV:
		return a.Report.Table().WriteCSV(out)
	case export.CSVExcel:
		return a.Report.Table().WriteExcelCSV(out)
	case export.CSVBookings:
		return a.Report.(booked).BookingTable().WriteCSV(out)
	case export.CSVBookingsExcel:
		return a.Report.(booked).BookingTable().WriteExcelCSV(out)
	case export.SVG:
		chart := a.Report.Chart()
		chart.Subtitle = a.Headline()
		return chart.WriteSVG(out)
	case export.ICS:
		return a.Report.(guided).Guide().WriteICS(out, time.Now())
	case export.XMLTV:
		return a.Report.(guided).Guide().WriteXMLTV(out)
	}
	return a.writeJSON(out)
}

// Table returns the plan as rows. The answer must have one.
func (a *Answer) Table() export.Table { return a.Report.Table() }

// Headline says in one line what the solve established, and how good its plan is.
func (a *Answer) Headline() string {
	switch {
	case a.Conflict != nil:
		return "No plan exists. " + a.Conflict.Detail
	case !a.Status.HasPlan():
		return "No plan was found: " + a.Detail
	case *a.Gap == 0:
		return fmt.Sprintf("Objective %s, %s. %s", Figure(*a.Objective), a.Status, a.Report.Summary())
	}
	return fmt.Sprintf("Objective %s, %s, within %.2g%% of the bound %s. %s",
		Figure(*a.Objective), a.Status, 100**a.Gap, Figure(*a.Bound), a.Report.Summary())
}

// Figure spells a number for people: with four significant digits, or whole.
func Figure(x float64) string {
	if x >= 1000 || x <= -1000 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}
