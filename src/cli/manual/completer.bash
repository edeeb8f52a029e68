# shellcheck shell=bash
# Completion for hdmicts. It needs only bash, and takes its words from _hdmicts_table.

# Bash splits words at : and =. This joins them again into `words`, which ends with the one being typed.
_hdmicts_join_words() {
    local rest=${COMP_LINE:0:COMP_POINT} word i
    for ((i = 0; i <= COMP_CWORD; i++)); do
        word=${COMP_WORDS[i]}
        if ((i == 0)) || [[ $rest == [[:space:]]* ]]; then
            words+=("")
        fi
        rest=${rest#"${rest%%[![:space:]]*}"}
        ((i == COMP_CWORD)) && word=$rest
        words[-1]+=$word
        rest=${rest:${#word}}
    done
}

# Offers those of the words in $1 that start with `typed`.
_hdmicts_offer() {
    local word choices
    IFS=$' |\n' read -rd '' -a choices <<<"$1"
    for word in "${choices[@]}"; do
        [[ ${word,,} == "${typed,,}"* ]] && COMPREPLY+=("$word")
    done
    [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *: ]] && compopt -o nospace 2>/dev/null
}

# Leaves names, quoting and ~ to readline. $1 is `default` for files or `dirnames`.
_hdmicts_paths() {
    compopt -o "$1" 2>/dev/null
}

# The iterations depend on the CDF, so the program is asked for its plan.
_hdmicts_iterations() {
    local i value options=()
    for ((i = 2; i < ${#words[@]} - 1; i++)); do
        case ${words[i]} in
        --cdf | --test) value=${words[i + 1]} ;;
        --cdf=* | --test=*) value=${words[i]#*=} ;;
        *) continue ;;
        esac
        value=${value//[\"\'\\]/}
        options+=("${words[i]%%=*}" "${value/#\~\//$HOME/}")
    done
    _hdmicts_offer "$("${words[0]/#\~\//$HOME/}" plan --all --format json "${options[@]}" </dev/null 2>/dev/null |
        grep -o '"id":[[:space:]]*"[a-z][a-z0-9-]*"' | cut -d '"' -f 4)"
}

# Readline replaces only what follows the colon, unless the user has taken it out of COMP_WORDBREAKS.
_hdmicts_devices() {
    case $typed in
    sim:*)
        typed=${typed#sim:}
        _hdmicts_offer "$(_hdmicts_table faults)"
        [[ $COMP_WORDBREAKS == *:* ]] || COMPREPLY=("${COMPREPLY[@]/#/sim:}")
        ;;
    replay:*) _hdmicts_paths dirnames ;;
    *) _hdmicts_offer "ftdi sim sim: $([[ $command == run ]] && echo replay:)" ;;
    esac
}

# $1 is the option and $2 what it takes, as --help shows it.
_hdmicts_value() {
    case "$1 $2" in
    '--test '*) _hdmicts_offer "$(_hdmicts_table tests)" ;;
    '--iter '*) _hdmicts_iterations ;;
    '--device '*) _hdmicts_devices ;;
    '--ignore '*) _hdmicts_offer "$(_hdmicts_table findings)" ;;
    *' FILE' | *' COMMAND') _hdmicts_paths default ;;
    *' DIR') _hdmicts_paths dirnames ;;
    *' '[a-z0-9]*'|'*) _hdmicts_offer "$2" ;;
    esac
}

_hdmicts_operand() {
    local actions
    actions=$(_hdmicts_table actions "$command")
    if [[ $actions && ${#words[@]} == 3 ]]; then
        _hdmicts_offer "$actions"
        return
    fi
    case $command:$(_hdmicts_table operands "$command") in
    faults:*) _hdmicts_offer "$(_hdmicts_table faults)" ;;
    *FILE*) _hdmicts_paths default ;;
    *COMMAND*) _hdmicts_offer "$(_hdmicts_table commands)" ;;
    *) _hdmicts_offer "$(_hdmicts_table options "$command")" ;;
    esac
}

_hdmicts() {
    local words=() typed command option value
    COMPREPLY=()
    _hdmicts_join_words
    typed=${words[-1]} command=${words[1]} option=${words[-2]}
    if [[ $typed == --*=* ]]; then
        option=${typed%%=*} typed=${typed#*=}
    fi
    value=$(_hdmicts_table value "$command" "$option")
    if ((${#words[@]} == 2)); then
        _hdmicts_offer "$(_hdmicts_table commands) --help --version"
    elif [[ $value ]]; then
        _hdmicts_value "$option" "$value"
    elif [[ $typed == -* ]]; then
        _hdmicts_offer "$(_hdmicts_table options "$command")"
    else
        _hdmicts_operand
    fi
    return 0
}

complete -F _hdmicts hdmicts
