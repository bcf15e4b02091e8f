package gomea

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/permlab/permlab/gomea/internal/ims"
	"github.com/permlab/permlab/gomea/internal/learn"
	"github.com/permlab/permlab/gomea/internal/mix"
	"github.com/permlab/permlab/gomea/linkage"
)

// chooseLinkage checks the linkage settings for a problem of n items.
func chooseLinkage(n int, model linkage.Model, subsets [][]int) (l mix.Linkage, err error) {
	switch {
	case subsets != nil && model != linkage.LearnedTree:
		err = errors.New("set either Linkage or Subsets, not both")
	case subsets != nil:
		l.Fixed, err = learn.Custom(n, subsets)
	case model == linkage.Univariate:
		l.Fixed = learn.Univariate(n)
	case model == linkage.RandomTree:
		l.Random = true
	case model != linkage.LearnedTree:
		err = fmt.Errorf("the setting Linkage is %d; use linkage.LearnedTree, RandomTree or Univariate", model)
	}
	return l, err
}

// chooseScheme checks a population size; zero asks for the interleaved scheme from base.
func chooseScheme(n, size, base int) (ims.Scheme, error) {
	if size < 0 || size > ims.MaxSize(n) {
		return ims.Scheme{}, fmt.Errorf("PopulationSize is %d; with %d items it must be from 0 to %d", size, n, ims.MaxSize(n))
	}
	if size > 0 {
		return ims.Scheme{Base: size, Fixed: true}, nil
	}
	return ims.Scheme{Base: base, Ratio: 4}, nil
}

// log10 returns floor(log10 size).
func log10(size int) int { return len(strconv.Itoa(size)) - 1 }

// enumName returns the name of an enumeration's value.
func enumName(kind string, value int, names ...string) string {
	if value < 0 || value >= len(names) {
		return fmt.Sprintf("%s(%d)", kind, value)
	}
	return names[value]
}
