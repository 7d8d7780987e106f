package lookalike_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/lookalike"
)

func TestWhichNamesAreAlike(t *testing.T) {
	const variant, typo, unlike = "variant", "typo", "unlike"
	for _, c := range []struct{ known, other, want string }{
		{"Am\u00e9lie", "Ame\u0301lie", variant}, {"Amélie", "AMÉLIE", variant}, {"Straße", "STRASSE", variant},
		{"Star Wars", " star\u00a0 wars", variant}, {"Star Wars", "StarWars", variant}, {"Up", "U\u200bp", variant},
		{"Akira 2", "Ａｋｉｒａ　２", variant}, {"ガメラ", "ｶﾞﾒﾗ", variant}, {"Emma", "Emma.", variant}, {"君の名は", "君の名は。", variant},
		{"Casablanca", "Casablanka", typo}, {"Casablanca", "Csaablanca", typo}, {"Casablanca", "Kasablanca", typo},
		{"Metropolis", "Metroplis", typo}, {"Amélie", "Amelie", typo}, {"Spider-Man 2", "Spiderman 2", typo},
		{"Sophie's Choice", "Sophie’s Choice", typo}, {"Episode 12", "Epsiode 12", typo},
		{"WALL-E", "WallE", typo}, {"E.T.", "ET", typo}, {"Tom & Jerry", "Tom and Jerry", typo},
		{"The Matrix", "Matrix", typo}, {"The Matrix", "Matrix, The", typo}, {"Part 1.5", "Part 15", unlike}, {"The", "And", unlike},
		{"Episode 1", "Episode 2", unlike}, {"Episode 1", "Episode 11", unlike}, {"Season 1 12", "Season 11 2", unlike},
		{"Rocky II", "Rocky III", unlike}, {"Rocky VII", "Rocky VIII", unlike}, {"Studio A", "Studio B", unlike},
		{"Toy Story", "Toy Story 2", unlike}, {"show-s01e01", "show-s01e02", unlike}, {"Cars", "Mars", unlike},
		{"大河劇場第一話", "大河劇場第二話", unlike}, {"", ".", unlike},
	} {
		names, got := []string{c.known, c.other}, unlike
		switch pair := []lookalike.Pair{{Name: 1, Like: 0}}; {
		case slices.Equal(lookalike.Variants(names), pair):
			got = variant
		case slices.Equal(lookalike.Typos(names, 1), pair):
			got = typo
		}
		if got != c.want {
			t.Errorf("%q and %q: %s, want %s", c.known, c.other, got, c.want)
		}
	}
}

// catalogue returns n names that share their first and last words, then each with one letter changed.
func catalogue(n int) []string {
	random := rand.New(rand.NewPCG(1, 2))
	names := make([]string, 2*n)
	for i := range n {
		word := make([]byte, 14)
		for k := range word {
			word[k] = byte('a' + random.IntN(20))
		}
		names[i] = fmt.Sprintf("The Amazing %s Show", word)
		word[random.IntN(len(word))] = 'z'
		names[n+i] = fmt.Sprintf("The Amazing %s Show", word)
	}
	return names
}

func TestEverySlipIsFoundInALargeCatalogue(t *testing.T) {
	const n = 5000
	pairs := lookalike.Typos(catalogue(n), n)
	wrong := slices.ContainsFunc(pairs, func(p lookalike.Pair) bool { return p.Like != p.Name-n })
	if len(pairs) != n || wrong {
		t.Errorf("%d pairs of %d; some are wrong: %v", len(pairs), n, wrong)
	}
}

func BenchmarkHundredThousandTitles(b *testing.B) {
	names := catalogue(50_000)
	b.Run("variants", func(b *testing.B) {
		for b.Loop() {
			lookalike.Variants(names)
		}
	})
	b.Run("typos", func(b *testing.B) {
		for b.Loop() {
			lookalike.Typos(names, len(names)/2)
		}
	})
}
