package problems

import "github.com/schedd/schedd/internal/table"

// The columns of each problem's table, with the names that spreadsheets give them.
var (
	weightColumn = table.Field{Name: "weight", Kind: table.Number,
		Aliases: "count,viewers,seats,quantity,qty,people,audience,party size,number of viewers", Fallbacks: "bookings,requests,priority"}
	itemColumn = table.Field{Name: "id", Required: true,
		Aliases: "item,item id", Fallbacks: "name,item name,title,page,file,file name,url,key,message,film,content"}
	popularityColumn = table.Field{Name: "popularity", Kind: table.Number, Required: true,
		Aliases: "probability,hits,demand,count,views,requests,frequency,weight", Fallbacks: "share,p,downloads,viewers"}

	multicastLayout = table.Layout{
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
			weightColumn,
			{Name: "max_wait", Kind: table.Duration, Aliases: "maximum wait,longest wait,patience"},
			{Name: "duration", Kind: table.Duration, Aliases: "length,runtime,running time"},
		},
		Lookup: &table.Lookup{List: "titles", Key: "title", Value: "duration"},
	}

	allocationLayout = table.Layout{List: "items", Fields: []table.Field{
		itemColumn, popularityColumn,
		{Name: "length", Kind: table.Whole, Aliases: "size,packets,slots", Fallbacks: "bytes,duration"},
	}}

	pullLayout = table.Layout{List: "requests", Fields: []table.Field{
		{Name: "id", Aliases: "request,request id,reference,ref"},
		{Name: "page", Required: true, Shared: true, Aliases: "item,page id,page name,url,file,title", Fallbacks: "name,content,film"},
		{Name: "at", Kind: table.Whole, Required: true,
			Aliases: "time,slot,arrival,arrival time,start,start time,timestamp,when,requested at,request time"},
		weightColumn,
		{Name: "deadline", Kind: table.Whole, Aliases: "due,due by,due at,due time,latest"},
	}}

	carouselLayout = table.Layout{List: "items", Fields: []table.Field{
		itemColumn, popularityColumn,
		{Name: "length", Kind: table.Whole, Aliases: "packets,size,slots"},
		{Name: "cost", Kind: table.Number, Aliases: "price,cost per packet"},
		{Name: "max_service", Kind: table.Whole, Aliases: "maximum service,max service time,max wait"},
	}}
)
