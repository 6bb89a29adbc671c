# Types at an interactive zsh, and checks what Tab completes. Usage: zsh -f complete.zsh FOLDER
zmodload zsh/zpty
zpty shell 'TERM=dumb zsh -f -i'
zpty -w shell "fpath=($1 \$fpath); autoload compinit; compinit -u -D; selfsim() { print \"<\$*>\"; }"
zpty -w shell $'selfsim ser\t--metr\tb\t'
zpty -w shell 'print ${:-FINI}SHED'
zpty -r shell typed '*FINISHED*'
zpty -d shell
[[ $typed == *'<series --metric=bytes>'* ]] || { print -r -- $typed; exit 1; }
