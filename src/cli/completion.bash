# Completion of galois for bash; zsh takes it after `autoload bashcompinit && bashcompinit`.
_galois() {
    local word=${COMP_WORDS[COMP_CWORD]} words
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --format) words='text json csv dot latex gap gp magma sage' ;;
    --roots) words='complex none' ;;
    --variable) words='x y z t' ;;
    --method) words='auto generating blocks dixon' ;;
    *)
        # Past the first word, only options are offered; the shell completes files.
        [[ $word == -* || ($COMP_CWORD == 1 && $word != *[./]*) ]] || return 0
        words=$("${COMP_WORDS[0]}" __complete -- "${COMP_WORDS[1]}" 2>/dev/null)
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _galois galois
