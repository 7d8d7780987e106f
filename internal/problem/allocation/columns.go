package allocation

import (
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem"
)

// columns describes the table, with the names that spreadsheets give its columns.
var columns = table.Layout{List: "items", Fields: []table.Field{
	problem.ItemColumn, problem.PopularityColumn,
	{Name: "length", Kind: table.Whole, Aliases: "size,packets,slots", Fallbacks: "bytes,duration"},
}}
