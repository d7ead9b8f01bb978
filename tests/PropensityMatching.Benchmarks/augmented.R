# Prints the seconds, the estimate and the standard error of an augmented risk difference with censoring weights.
suppressMessages({library(survival); library(riskRegression)})
rows <- read.csv(commandArgs(TRUE)[1])
rows$arm <- factor(rows$treated)
covariates <- paste0("x", 1:10)
seconds <- system.time({
  event <- coxph(reformulate(c("arm", covariates), "Surv(time, status)"), rows, x = TRUE, ties = "breslow")
  score <- glm(reformulate(covariates, "arm"), binomial, rows)
  censor <- coxph(
    reformulate(c("strata(arm)", paste0("arm:", covariates)), "Surv(time, status == 0)"),
    rows, x = TRUE, ties = "breslow")
  fit <- ate(event, score, censor, data = rows, times = 1000, estimator = "AIPTW", verbose = FALSE)
})[["elapsed"]]
cat(seconds, fit$diffRisk$estimate, fit$diffRisk$se, "\n")
