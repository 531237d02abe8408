package analysis

import (
	"stwatch/internal/config"
	"stwatch/internal/db"
	"stwatch/internal/network"
	"stwatch/internal/solver"
)

// Question is a query that a user asked, for the history to follow. One of its
// fields is set.
type Question struct {
	Budget   *network.Decimal // of a profit query
	Increase *config.Amount   // of a budget query
}

// Asked notes a question in the analysis's view, to be saved with its network.
func (a *Analysis) Asked(q Question) {
	asked := db.Question{KeepConnected: a.View.Splits == solver.SplitsForbidden}
	if a.View.Splits == solver.SplitsPenalized {
		asked.SplitPenalty = a.View.Penalty.String()
	}
	if q.Budget != nil {
		asked.Budget = q.Budget.String()
	} else {
		asked.Increase = q.Increase.String()
	}
	a.asked = append(a.asked, asked)
}

// Recall is the reverse of Asked.
func Recall(asked db.Question) (q Question, view config.View, err error) {
	if asked.KeepConnected {
		view = config.KeepConnected()
	} else if asked.SplitPenalty != "" {
		penalty, err := config.ParsePenalty(asked.SplitPenalty)
		if err != nil {
			return q, view, err
		}
		view = config.Penalized(penalty)
	}
	if asked.Budget != "" {
		budget, err := config.ParseQuantity(asked.Budget)
		return Question{Budget: &budget}, view, err
	}
	increase, err := config.ParseAmount(asked.Increase)
	return Question{Increase: &increase}, view, err
}
