package multicast

import (
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem"
)

// columns describes the table, with the names that spreadsheets give its columns.
var columns = table.Layout{
	List: "bookings",
	Fields: []table.Field{
		{Name: "id", Aliases: "booking,booking id,booking ref,booking number,reference,ref,order id"},
		{Name: "title", Shared: true, Aliases: "film,movie,programme,program,show,title id,film title,movie title", Fallbacks: "item,content,video,asset"},
		{Name: "at", Kind: table.Time, Required: true,
			Aliases: "time,start,start time,starts at,start at,when,timestamp,date time,date and time,arrival,arrival time," +
				"booking time,requested time,requested at,request time,ready at,available at",
			Fallbacks: "date,start date,booked at,from",
			Guesses: "showtime,screening time,air time,broadcast time,session time," +
				"time slot,scheduled at,scheduled time,start date time,starts,starting time,begin,begins,begin time,time of day," +
				"uhrzeit,zeit,beginn,heure,début,hora,ora,orario,inizio,tijd"},
		problem.WeightColumn,
		{Name: "max_wait", Kind: table.Duration, Aliases: "maximum wait,longest wait,patience"},
		{Name: "decline_cost", Kind: table.Duration, Aliases: "refusal cost"},
		{Name: "duration", Kind: table.Duration, Aliases: "length,runtime,running time"},
	},
	Lookup: &table.Lookup{List: "titles", Key: "title", Value: "duration"},
}
