# Completes stwatch's commands and flags, and file names where it offers nothing.
complete -o default -C stwatch stwatch
