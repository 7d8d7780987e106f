package pull

import (
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem"
)

// columns describes the table, with the names that spreadsheets give its columns.
var columns = table.Layout{List: "requests", Fields: []table.Field{
	{Name: "id", Aliases: "request,request id,reference,ref"},
	{Name: "page", Required: true, Shared: true, Aliases: "item,page id,page name,url,file,title", Fallbacks: "name,content,film"},
	{Name: "at", Kind: table.Whole, Required: true,
		Aliases: "time,slot,arrival,arrival time,start,start time,timestamp,when,requested at,request time"},
	problem.WeightColumn,
	{Name: "deadline", Kind: table.Whole, Aliases: "due,due by,due at,due time,latest"},
}}
