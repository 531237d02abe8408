#compdef stwatch
# Completes stwatch's commands and flags, and file names where it offers nothing.
_stwatch() {
	local -a offers=(${(f)"$(COMP_LINE="${words[1,CURRENT-1]} $IPREFIX$PREFIX" stwatch)"})
	compset -P '--*='
	compadd -a offers || _files
}

# The file serves both in a folder of $fpath and when it is sourced.
if [[ $funcstack[1] == _stwatch ]]; then
	_stwatch "$@"
else
	compdef _stwatch stwatch
fi
