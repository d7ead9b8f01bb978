# The references of LassoTests. Run from the repository's root: Rscript tests/PropensityMatching.Tests/Learned/lasso.R
suppressMessages(library(glmnet))
cat(R.version.string, "glmnet", format(packageVersion("glmnet")), "\n")
d <- read.csv("data/lalonde.csv")
d$w <- 1 + seq_len(nrow(d)) %% 3
x <- model.matrix(~ age + I(age^2) + educ + race + married + nodegree + re74 + re75, d)[, -1]
show <- function(name, ...) {
  fit <- glmnet(x, ..., thresh = 1e-20, maxit = 1e8)
  cat(name, ":", sprintf("%.9g,", as.numeric(coef(fit))), "\n")
}
show("plain", d$treat, family = "binomial", lambda = 0.02)
show("small penalty", d$treat, family = "binomial", lambda = 0.0005)
show("weighted, educ and race free", d$treat, family = "binomial", lambda = 0.02, weights = d$w,
     penalty.factor = c(1, 1, 0, 0, 0, 1, 1, 1, 1))
show("least squares, weighted", d$re78, lambda = 200, weights = d$w)
