package problem

import "github.com/schedd/schedd/internal/input/table"

// The columns that several problems' tables have, with the names that spreadsheets give them.
var (
	WeightColumn = table.Field{Name: "weight", Kind: table.Number,
		Aliases: "count,viewers,seats,quantity,qty,people,audience,party size,number of viewers", Fallbacks: "bookings,requests,priority"}
	ItemColumn = table.Field{Name: "id", Required: true,
		Aliases: "item,item id", Fallbacks: "name,item name,title,page,file,file name,url,key,message,film,content"}
	PopularityColumn = table.Field{Name: "popularity", Kind: table.Number, Required: true,
		Aliases: "probability,hits,demand,count,views,requests,frequency,weight", Fallbacks: "share,p,downloads,viewers"}
)
