package lookalike

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// fewestLetters is the shortest name in which one wrong letter suggests a slip
	// rather than another word, as "Cars" and "Mars" are.
	fewestLetters = 5
	// longestLabel is the longest word that counts as a label, like the B of "Studio B".
	longestLabel = 2
	// window is how many neighbours on each side a name is compared with.
	window = 4
)

// Typos pairs each name after the first known ones with a known name that it nearly
// matches: apart from accents, punctuation, "the" and "and", at most one letter is added,
// dropped, changed or swapped with the next. Numbers and labels must agree, so the parts
// of a series differ.
//
// It is the sorted neighbourhood method, in O(n log n): a slip leaves the start or the
// end of a name whole, so names are sorted from each end. A match is missed only if
// more than window known names come between in both orders.
func Typos(names []string, known int) []Pair {
	if known == 0 || known == len(names) {
		return nil
	}
	forwards, backwards := make([]spelling, len(names)), make([]spelling, len(names))
	for i, name := range names {
		forwards[i] = spell(name, i)
		backwards[i] = forwards[i].reversed()
	}
	byBare := make(map[string]int, known)
	for _, s := range slices.Backward(forwards[:known]) {
		byBare[s.bare] = s.index
	}
	slices.SortFunc(forwards[:known], compare)
	slices.SortFunc(backwards[:known], compare)

	var pairs []Pair
	for i := known; i < len(names); i++ {
		like, found := byBare[forwards[i].bare]
		if !found || forwards[i].bare == "" {
			like = forwards[i].nearest(forwards[:known])
		}
		if like < 0 {
			like = backwards[i].nearest(backwards[:known])
		}
		if like >= 0 {
			pairs = append(pairs, Pair{Name: i, Like: like})
		}
	}
	return pairs
}

// spelling is a name without case, accents and punctuation.
type spelling struct {
	// labels holds the words that tell the parts of a series apart, and letters the others.
	labels, letters string
	// bare is all the words run together, but for the fillers: "E.T." is "et".
	bare  string
	index int
}

func spell(name string, index int) spelling {
	plain := strings.Map(func(c rune) rune {
		if c == '\'' || c == '’' || isAccent(c) {
			return -1
		}
		return c
	}, fold(name))
	var labels, letters, bare strings.Builder
	for word := range strings.FieldsFuncSeq(plain, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsPunct(c) }) {
		if !isFiller(word) {
			appendWord(&bare, word)
		}
		if isLabel(word) {
			labels.WriteString(word)
			labels.WriteByte(' ')
		} else {
			letters.WriteString(word)
		}
	}
	return spelling{labels: labels.String(), letters: letters.String(), bare: bare.String(), index: index}
}

// isFiller is true of the words that catalogues drop, move to the end or write as a sign.
func isFiller(word string) bool { return word == "the" || word == "and" }

// appendWord keeps a space only between digits: "1.5" is not "15".
func appendWord(text *strings.Builder, word string) {
	last, _ := utf8.DecodeLastRuneInString(text.String())
	first, _ := utf8.DecodeRuneInString(word)
	if unicode.IsDigit(last) && unicode.IsDigit(first) {
		text.WriteByte(' ')
	}
	text.WriteString(word)
}

// isAccent is true in the block of Combining Diacritical Marks. The marks of other scripts can be vowels.
func isAccent(c rune) bool { return c >= 0x300 && c <= 0x36f }

// isLabel is true of short words, Roman numerals, and words with a digit or an
// ideograph, in which one character changes the meaning.
func isLabel(word string) bool {
	return utf8.RuneCountInString(word) <= longestLabel || strings.Trim(word, "ivx") == "" ||
		strings.ContainsFunc(word, func(c rune) bool {
			return unicode.IsDigit(c) || c >= utf8.RuneSelf && unicode.In(c, unicode.Han, unicode.Hangul)
		})
}

func (s spelling) reversed() spelling {
	letters := []rune(s.letters)
	slices.Reverse(letters)
	s.letters = string(letters)
	return s
}

func compare(a, b spelling) int {
	if a.labels != b.labels {
		return strings.Compare(a.labels, b.labels)
	}
	return strings.Compare(a.letters, b.letters)
}

// nearest returns the index of a name among sorted ones that s nearly matches, or -1.
func (s spelling) nearest(sorted []spelling) int {
	if s.labels == "" && s.letters == "" {
		return -1
	}
	place, same := slices.BinarySearchFunc(sorted, s, compare)
	if same {
		return sorted[place].index
	}
	for _, other := range sorted[max(place-window, 0):min(place+window, len(sorted))] {
		if other.labels == s.labels && oneSlipApart(s.letters, other.letters) {
			return other.index
		}
	}
	return -1
}

// oneSlipApart reports whether two long enough texts have a Damerau–Levenshtein distance of at most 1.
func oneSlipApart(first, second string) bool {
	a, b := []rune(first), []rune(second)
	if max(len(a), len(b)) < fewestLetters {
		return false
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || len(a) <= 1 && len(b) <= 1
}
