# The kernel's tests use Jupyter, its kernel test suite, gopls and a browser.
apt_install chromium
pip_install -r binder/requirements.txt jupyter_kernel_test==0.7.0
gopls=$(grep -o 'golang.org/x/tools/gopls@v[0-9.]*' kernel/internal/setup/tools.go)
if ! gopls version 2>/dev/null | grep -qF "${gopls#*@}"; then
	GOBIN=$CI_CACHE/bin go install "$gopls"
fi
