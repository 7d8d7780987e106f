package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pull"
)

// rivals are the named algorithms that keep to the problem's channels.
var rivals = []string{pull.FIFO, pull.LWF, pull.MRF, pull.RxW, pull.EDF, pull.LPRounding}

// rulesTable sets the objective of each rival beside auto's.
var rulesTable = table{
	columns: slices.Concat(rivals, []string{engine.Auto, "Bound", "Gap", "Stopped by", "Seconds"}),
	row: func(p *pull.Problem, _ int64) (cells []string, err error) {
		auto, err := measure(p, engine.Options{})
		if err != nil {
			return nil, err
		}
		for _, name := range rivals {
			rival, err := measure(p, engine.Options{Algorithm: name})
			if _, refused := errors.AsType[*engine.Refusal](err); refused {
				cells = append(cells, "–")
				continue
			}
			if err != nil {
				return nil, err
			}
			lead := rival.Objective - auto.Objective
			if p.Goal == pull.Throughput {
				lead = -lead
			}
			if lead < 0 {
				return nil, fmt.Errorf("%s has %g, which beats auto's %g", name, rival.Objective, auto.Objective)
			}
			cells = append(cells, number(rival.Objective))
		}
		gap := fmt.Sprintf("%.2f%%", 100*engine.Gap(auto.Objective, auto.Bound))
		return append(cells, number(auto.Objective), number(auto.Bound), gap, string(auto.StoppedBy), fmt.Sprintf("%.2f", auto.Wall.Seconds())), nil
	},
}

func number(x float64) string {
	if x == float64(int64(x)) {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3f", x)
}
