# Completes stwatch's commands and flags, and file names where it offers nothing.
function __stwatch_offers
    set -lx COMP_LINE (commandline --current-process --cut-at-cursor | string join ' ')
    set -l word (commandline --current-token --cut-at-cursor)
    set -l offers (stwatch)
    if set -q offers[1]
        set -l flag (string match --regex -- '^--[^=]*=' $word; or echo '')
        printf '%s\n' $flag$offers
    else
        __fish_complete_path $word
    end
end

complete --command stwatch --no-files --arguments '(__stwatch_offers)'
