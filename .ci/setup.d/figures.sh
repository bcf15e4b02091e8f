# The tests of figures and tables use a browser with a local ECharts, pdfLaTeX and a PDF reader.
apt_install chromium fonts-liberation poppler-utils texlive-latex-base texlive-latex-recommended

export PERMLAB_TEST_ECHARTS=$CI_CACHE/echarts-5.6.0/echarts.min.js
if [ ! -s "$PERMLAB_TEST_ECHARTS" ]; then
	command -v npm >/dev/null || apt_install npm
	mkdir -p "$CI_CACHE/echarts-5.6.0"
	(
		cd "$CI_CACHE/echarts-5.6.0"
		npm pack --silent echarts@5.6.0 >/dev/null
		tar -xzf echarts-5.6.0.tgz package/dist/echarts.min.js
		mv package/dist/echarts.min.js .
	)
fi
