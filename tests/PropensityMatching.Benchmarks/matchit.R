# The usual analysis in R, from the file to the printed result: Rscript matchit.R rotterdam.csv
suppressMessages({library(MatchIt); library(survival)})
cohort <- read.csv(commandArgs(TRUE)[1])
matched <- matchit(hormon ~ age + meno + size + grade + nodes + pgr + er + chemo, cohort, replace = TRUE)
print(summary(coxph(Surv(dtime, death) ~ hormon, match.data(matched), weights = weights, robust = TRUE)))
