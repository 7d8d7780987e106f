package pull

import "github.com/schedd/schedd/internal/engine/pacing"

// lpSolution is a running average of priced choices. It approaches a solution of the
// linear program: how much of each page to send in each slot. It may overload a
// slot by a little.
type lpSolution struct {
	// shares are by page, then slot.
	shares, spare []share
}

type share struct {
	airing
	amount float64
}

// blend moves the average towards a choice, which is by page and then slot. Faint
// shares are dropped, and as many more as keep the list within a lane's memory.
func (x *lpSolution) blend(choice []airing, part float64, m *pacing.Meter) {
	const faint, mostShares = 1e-4, 1 << 20 // about the rounding's last digit, and 16 MiB
	least := faint
	if len(x.shares) > max(mostShares, 2*len(choice)) {
		least = part
	}
	blended := x.spare[:0]
	for _, s := range x.shares {
		s.amount *= 1 - part
		for ; len(choice) > 0 && (choice[0].page < s.page || choice[0].page == s.page && choice[0].slot <= s.slot); choice = choice[1:] {
			if choice[0] == s.airing {
				s.amount += part
			} else {
				blended = append(blended, share{choice[0], part})
			}
		}
		if s.amount >= least {
			blended = append(blended, s)
		}
	}
	for _, sent := range choice {
		blended = append(blended, share{sent, part})
	}
	x.shares, x.spare = blended, x.shares
	m.Spend(int64(len(blended)))
}
