package main

type increaseCmd struct {
	subjectFlags
	searchFlags
}

func (*increaseCmd) Help() string {
	return `Examples:

  stwatch query increase backbone.yaml
  stwatch query increase backbone.yaml --keep-connected`
}

func (c *increaseCmd) Run(a *app) error {
	s, err := a.open(c.subjectFlags, c.searchFlags)
	if err != nil {
		return err
	}
	return a.printAttack(s, s.Increase(a.context(), s.Options))
}
