/* The files of src/report/assets, which assets.mk embeds. */
#ifndef SS_REPORT_HTML_ASSETS_H
#define SS_REPORT_HTML_ASSETS_H

extern const char *const ss_page_style;

/* They share one scope, in this order. Ends with NULL. */
extern const char *const ss_page_scripts[];

#endif
