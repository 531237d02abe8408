package query

import (
	"context"
	"slices"
	"time"

	"stwatch/internal/analysis"
	"stwatch/internal/db"
	"stwatch/internal/network"
)

// History is the stored revisions of a network, with the same questions asked of each.
type History struct {
	Header
	Effort
	File      string     `json:"file"`
	Revisions []Revision `json:"revisions"`
}

// Revision is one stored state of a network.
type Revision struct {
	Number  int       `json:"revision"`
	Time    time.Time `json:"time"`
	Network Summary   `json:"network"`
	Cache   Cache     `json:"cache"`
	// Changes is nil for the earliest revision in the store.
	Changes *network.Changes `json:"changes"`
	// Answers are to the same questions, in the same order, in every revision.
	Answers []Followed `json:"answers"`
}

// Followed is the answer of one revision to a question.
type Followed struct {
	Kind Kind `json:"query"`
	// Asked is the budget or the increase as the user gave it.
	Asked string `json:"asked,omitempty"`
	View  View   `json:"view"`
	Result
}

// History asks the last so many revisions, or all for zero, for the cheapest split
// and increase, and then the questions. Cancelling leaves out the later ones.
func (q Asker) History(ctx context.Context, last int, questions []analysis.Question, o Options) *History {
	history := &History{File: q.Analysis.Path, Revisions: []Revision{}}
	interrupted := q.Analysis.History(ctx, last, func(stored db.Revision, then *analysis.Analysis) error {
		revision := Revision{Number: stored.Number, Time: stored.Time, Changes: then.Changes(), Answers: Of(then).follow(ctx, questions, o)}
		head := Of(then).Head()
		revision.Network, revision.Cache = head.Network, head.Cache
		history.Revisions = append(history.Revisions, revision)
		return nil
	})
	history.Header, history.Effort = q.Head(), o.effort(ctx)
	if interrupted != nil {
		history.Warnings = append(history.Warnings, "interrupted: the later revisions are left out")
	}
	if at := slices.IndexFunc(history.Revisions, func(r Revision) bool { return r.Number == history.Network.Revision }); at >= 0 {
		history.Cache = history.Revisions[at].Cache
	}
	return history
}

func (q Asker) follow(ctx context.Context, questions []analysis.Question, o Options) []Followed {
	followed := func(answer *Answer, asked string) Followed {
		return Followed{Kind: answer.Kind, Asked: asked, View: answer.View, Result: answer.Result}
	}
	answers := []Followed{followed(q.Split(ctx), ""), followed(q.Increase(ctx, o), "")}
	for _, question := range questions {
		if in := Of(q.Analysis.In(question.View)); question.Budget != nil {
			answers = append(answers, followed(in.Profit(ctx, *question.Budget, o), question.Budget.String()))
		} else {
			answers = append(answers, followed(in.Budget(ctx, *question.Increase, o), question.Increase.String()))
		}
	}
	return answers
}
