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
		titleColumn,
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
		{Name: "duration", Kind: table.Duration, Aliases: durationHeaders},
	},
	Lookup: &table.Lookup{List: "titles", Key: "title", Value: "duration"},
	Sides: []table.Side{
		{Field: "titles",
			Nested: &table.Nested{Key: "id", List: "windows", Fields: []string{"from", "to"}},
			Fields: []table.Field{
				{Name: "id", Required: true, Shared: true, Aliases: "title id,film id,movie id,programme id,program id", Fallbacks: titleHeaders},
				{Name: "name", Aliases: "title name,display name", Fallbacks: titleHeaders},
				{Name: "duration", Kind: table.Duration, Required: true, Aliases: durationHeaders},
				{Name: "channels", Many: true, Aliases: "channel,channel id,channel ids,allowed channels"},
				{Name: "from", Kind: table.Time, Aliases: "window from,window start,available from,valid from,licence start,license start,not before"},
				{Name: "to", Kind: table.Time,
					Aliases: "until,window to,window end,available to,available until,valid to,valid until,licence end,license end,expires"},
			}},
		{Field: "lineup", Fields: []table.Field{
			{Name: "id", Required: true, Aliases: "channel id,tvg id", Fallbacks: "channel"},
			{Name: "name", Aliases: "channel name,display name", Fallbacks: "channel"},
			{Name: "url", Aliases: "stream url,address"},
		}},
		{Field: "pinned", Fields: []table.Field{titleColumn, startColumn, {Name: "channel", Aliases: "channel id"}}},
		{Field: "outages", Fields: []table.Field{
			{Name: "from", Kind: table.Time, Required: true, Aliases: "start,start time,begin"},
			{Name: "to", Kind: table.Time, Required: true, Aliases: "end,end time,until"},
			{Name: "channel", Aliases: "channel id"},
			{Name: "channels", Kind: table.Whole},
		}},
		{Field: "hint", Within: "streams", Fields: []table.Field{
			titleColumn, startColumn, {Name: "end", Kind: table.Time}, {Name: "channel"}, {Name: "channel_id"}, {Name: "bookings", Kind: table.Whole},
		}},
	},
}

const (
	titleHeaders    = "title,film,movie,programme,program,show,title id,film title,movie title"
	durationHeaders = "length,runtime,running time"
)

var (
	titleColumn = table.Field{Name: "title", Shared: true, Aliases: titleHeaders, Fallbacks: "item,content,video,asset"}
	startColumn = table.Field{Name: "start", Kind: table.Time, Required: true, Aliases: "start time,starts at,at,time"}
)
