package tables

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// What pdfLaTeX needs for a character, whichever font encoding the paper uses.
var latexRunes = func() map[rune]string {
	m := map[rune]string{
		'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`,
		'|': `\textbar{}`, '"': `\texttt{"}`, '`': `\textasciigrave{}`, '[': `{[}`, ']': `{]}`, '*': `{*}`,
		'–': `--{}`, '—': `---{}`, '‘': "`", '’': `'`, '“': "``", '”': `''`, '…': `\dots{}`, '†': `$^\dagger$`,
		'−': `$-$`, '×': `$\times$`, '·': `$\cdot$`, '±': `$\pm$`, '≤': `$\leq$`, '≥': `$\geq$`, '∞': `$\infty$`, '→': `$\to$`,
		'²': `$^2$`, '³': `$^3$`, '°': `$^\circ$`, 'µ': `$\mu$`, 'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`,
		'œ': `\oe{}`, 'Œ': `\OE{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	}
	for _, r := range "#$%&_{}" {
		m[r] = `\` + string(r)
	}
	names := strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega " +
		"Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega")
	for i, r := range []rune("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ") {
		m[r] = `$\` + names[i] + `$`
	}
	return m
}()

var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// escapeLaTeX returns ASCII that prints s. A character that pdfLaTeX has no
// glyph for is printed as its code, so that the paper still compiles.
func escapeLaTeX(s string) string {
	var b strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(oneLine(s)) {
		parts := []rune(norm.NFD.String(string(r)))
		switch known, ok := latexRunes[r]; {
		case ok:
			b.WriteString(known)
		case r == previous && strings.ContainsRune("-',", r): // which would form a ligature
			b.WriteString("{}" + string(r))
		case r < 0x80:
			b.WriteRune(r)
		case len(parts) == 2 && parts[0] < 0x80 && latexAccents[parts[1]] != "":
			fmt.Fprintf(&b, `\%s{%c}`, latexAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&b, "{[}U+%04X{]}", r)
		}
		previous = r
	}
	return b.String()
}

var (
	minus      = regexp.MustCompile(`(^|\()-([0-9∞])`)
	notInLabel = regexp.MustCompile(`[^A-Za-z0-9_-]`)
)

// longTable is the most rows that fit on a page.
const longTable = 45

func (s *sheet) latex() string {
	caption, notes := s.prose("in bold", "shaded", "underlined")
	lines := s.lines(func(c cell) string {
		c.text = minus.ReplaceAllString(c.text, "$1−$2")
		text := c.styled(escapeLaTeX, `\textbf{%s}`, "%s", `\underline{%s}`)
		if c.worse {
			text = `\cellcolor[gray]{0.85}` + text
		}
		return text
	})
	format := "{" + strings.Repeat("l", s.names) + strings.Repeat("r", len(s.head)-s.names) + "}"
	head := "\\toprule\n" + strings.Join(lines[0], " & ") + " \\\\\n\\midrule\n"
	var body, foot strings.Builder
	for i, r := range s.rows {
		if r.ruled && i > 0 {
			body.WriteString("\\midrule\n")
		}
		body.WriteString(strings.Join(lines[i+1], " & ") + " \\\\\n")
	}
	for _, note := range notes {
		foot.WriteString("\\par\\noindent " + escapeLaTeX(note) + "\n")
	}
	footer := ""
	if notes != nil {
		footer = "\\par\\smallskip{\\footnotesize\\raggedright\n" + foot.String() + "\\par}\n"
	}
	caption = `\caption{` + escapeLaTeX(caption) + "}"
	if s.label != "" {
		caption += `\label{tab:` + notInLabel.ReplaceAllString(s.label, "-") + "}"
	}

	if len(s.rows) > longTable {
		return "% Needs \\usepackage{booktabs,colortbl,longtable}, and a page of one column.\n" +
			"\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\\setlength{\\LTcapwidth}{\\linewidth}\n\\begin{longtable}" + format + "\n" +
			caption + "\\\\\n" + head + "\\endfirsthead\n" + head + "\\endhead\n\\bottomrule\n\\endfoot\n" + body.String() +
			"\\end{longtable}\n" + footer + "\\endgroup\n"
	}
	// The box shrinks a table that is too wide, and leaves any other as it is.
	return "% Needs \\usepackage{booktabs,colortbl,graphicx}.\n\\begin{table}\n\\centering\n" + caption + "\n\\smallskip\\small\n" +
		"\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n\\begin{tabular}" + format + "\n" + head + body.String() +
		"\\bottomrule\n\\end{tabular}}\n" + footer + "\\end{table}\n"
}
