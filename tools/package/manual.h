/* What is made from the tables of commands and options at build time. Each writes to stdout. */
#ifndef TOOLS_PACKAGE_MANUAL_H
#define TOOLS_PACKAGE_MANUAL_H

void write_man_page(void);
void write_bash_completion(void);
void write_zsh_completion(void);

#endif
