package clock

import (
	"strings"
	"time"
)

const (
	day  = 24 * time.Hour
	week = 7 * day
)

// The vocabularies of the grammar: English, German, French, Spanish, Italian,
// Portuguese and Dutch, with the Chinese, Japanese and Korean counters.
var (
	months = withAbbreviations(3,
		"january januar jänner janvier enero gennaio janeiro januari",
		"february februar février fevrier febrero febbraio fevereiro februari",
		"march märz maerz mrz mars marzo março maart mrt",
		"april avril abril aprile",
		"may mai mayo maggio maio mei",
		"june juni juin junio giugno junho",
		"july juli juillet julio luglio julho",
		"august août aout agosto augustus",
		"september septembre septiembre settembre setembro",
		"october oktober octobre octubre ottobre outubro",
		"november novembre noviembre novembro",
		"december dezember décembre decembre diciembre dicembre dezembro",
	)
	weekdays = withAbbreviations(2,
		"sunday sonntag dimanche domingo domenica zondag 日 日曜日 星期日 일 일요일",
		"monday montag lundi lunes lunedì segunda maandag 月 月曜日 星期一 월 월요일",
		"tuesday dienstag mardi martes martedì terça dinsdag 火 火曜日 星期二 화 화요일",
		"wednesday weds mittwoch mercredi miércoles mercoledì quarta woensdag 水 水曜日 星期三 수 수요일",
		"thursday donnerstag jeudi jueves giovedì quinta donderdag 木 木曜日 星期四 목 목요일",
		"friday freitag vendredi viernes venerdì sexta vrijdag 金 金曜日 星期五 금 금요일",
		"saturday samstag samedi sábado sabato zaterdag 土 土曜日 星期六 토 토요일",
	)
	units = byWord(map[time.Duration]string{
		time.Nanosecond:  "ns",
		time.Microsecond: "us µs μs",
		time.Millisecond: "ms msec millisecond milliseconds",
		time.Second:      "s sec secs second seconds sek sekunde sekunden seconde secondes seconden seg segundo segundos secondi 秒 초",
		time.Minute:      "m mn min mins minute minutes minuten minuut minuto minutos minuti 分 分間 分钟 분",
		time.Hour:        "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore u uur 時間 小时 시간",
		day:              "d day days tag tage jour jours día días dia dias giorno giorni dag dagen",
		week:             "week weeks",
	})
	halves = byWord(map[half]string{
		morning:   "am a 午前 上午 오전",
		afternoon: "pm p 午後 下午 오후",
	})
	// zoneNames leaves out those with several common meanings, such as CST, IST and BST.
	zoneNames = byWord(map[time.Duration]string{
		-8 * time.Hour: "pst", -7 * time.Hour: "pdt mst", -6 * time.Hour: "mdt", -5 * time.Hour: "est cdt", -4 * time.Hour: "edt",
		0: "wet", time.Hour: "cet mez west", 2 * time.Hour: "cest mesz eet", 3 * time.Hour: "eest msk",
		8 * time.Hour: "hkt sgt awst", 9 * time.Hour: "jst kst", 10 * time.Hour: "aest", 11 * time.Hour: "aedt",
		12 * time.Hour: "nzst", 13 * time.Hour: "nzdt",
	})
)

func byWord[T comparable](spellings map[T]string) map[string]T {
	vocabulary := map[string]T{}
	for meaning, words := range spellings {
		for word := range strings.FieldsSeq(words) {
			vocabulary[word] = meaning
		}
	}
	return vocabulary
}

// withAbbreviations numbers lists of names from 1, and adds every start of a name
// that has enough letters. One that starts names in two lists gets 0.
func withAbbreviations(shortest int, lists ...string) map[string]int {
	vocabulary := map[string]int{}
	for i, names := range lists {
		for name := range strings.FieldsSeq(names) {
			letters := []rune(name)
			for length := min(shortest, len(letters)); length <= len(letters); length++ {
				start, number := string(letters[:length]), i+1
				if other, known := vocabulary[start]; known && other != number {
					number = 0
				}
				vocabulary[start] = number
			}
		}
	}
	return vocabulary
}

// UnitNamed returns the length of a unit by any of its spellings, or 0.
func UnitNamed(word string) time.Duration { return units[strings.ToLower(word)] }
