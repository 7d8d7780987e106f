package carousel

import (
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem"
)

// columns describes the table, with the names that spreadsheets give its columns.
var columns = table.Layout{List: "items", Fields: []table.Field{
	problem.ItemColumn, problem.PopularityColumn,
	{Name: "length", Kind: table.Whole, Aliases: "packets,size,slots"},
	{Name: "cost", Kind: table.Number, Aliases: "price,cost per packet"},
	{Name: "max_service", Kind: table.Whole, Aliases: "maximum service,max service time,max wait"},
}}
