# The R rows of docs/from-r-or-stata.md on survival, scores and missing values, whose values FromRStudyTests holds.
# Run from the repository's root. R 4.2.2 with survival 3.5-3, cmprsk 2.2-11, survey 4.1-1, glmnet 4.1-6, mice 3.15.0.
suppressMessages({ library(survival); library(cmprsk); library(survey); library(glmnet); library(mice); library(splines) })
show <- function(name, ...) cat(name, format(c(...), digits = 10), "\n")
rotterdam <- read.csv("data/rotterdam.csv")
lalonde <- read.csv("data/lalonde.csv")
mgus <- read.csv("data/mgus2.csv")
mgus$male <- as.integer(mgus$sex == "M")

cox <- coxph(Surv(dtime, death) ~ hormon + age + nodes, rotterdam)
show("coxph", coef(cox)[1], sqrt(vcov(cox)[1, 1]), cox.zph(cox)$table["GLOBAL", "chisq"])
rotterdam$entry <- floor(rotterdam$dtime * (rotterdam$pid %% 5) / 10)
show("entry", coef(coxph(Surv(entry, dtime, death) ~ hormon, rotterdam)))
for (type in c("log", "log-log")) {
  km <- summary(survfit(Surv(dtime, death) ~ 1, rotterdam, conf.type = type), times = 1826)
  show(paste("survfit", type), km$surv, km$lower, km$upper)
}
show("survdiff", survdiff(Surv(dtime, death) ~ hormon, rotterdam)$chisq)
arms <- survfit(Surv(dtime, death) ~ hormon, rotterdam)
show("at risk: control, treated", summary(arms, times = c(0, 2000, 4000, 6000))$n.risk)
show("medians", quantile(arms, 0.5, conf.int = FALSE))
show("rate ratio", exp(coef(glm(death ~ hormon + offset(log(dtime)), poisson, rotterdam, epsilon = 1e-14))[2]))

incidence <- summary(survfit(Surv(time, factor(cause)) ~ male, mgus), times = 120)
show("incidence: control, treated", incidence$pstate[, 2])
show("cuminc", timepoints(with(mgus, cuminc(time, cause, male)), 120)$est[1:2])
expanded <- finegray(Surv(time, factor(cause)) ~ male, mgus, etype = "1")
show("finegray", coef(coxph(Surv(fgstart, fgstop, fgstatus) ~ male, expanded, weights = fgwt)))
show("crr", with(mgus, crr(time, cause, male))$coef)

covariates <- ~ age + educ + married + re74
x <- model.matrix(covariates, lalonde)
controls <- svydesign(~1, weights = ~1, data = subset(lalonde, treat == 0))
raked <- calibrate(controls, covariates, colSums(x[lalonde$treat == 1, ]), calfun = "raking", epsilon = 1e-12)
show("raking", mean(lalonde$re78[lalonde$treat == 1]) - coef(svymean(~re78, raked)))
show("ns", predict(glm(treat ~ ns(age, 3) + educ, binomial, lalonde, epsilon = 1e-14), lalonde[1:2, ], type = "response"))
lasso <- glmnet(x[, -1], lalonde$treat, "binomial", lambda = 0.02, thresh = 1e-16)
show("glmnet", predict(lasso, x[1:2, -1], type = "response"))
outcome <- lm(re78 ~ treat * age + educ, lalonde)
show("standardized", mean(predict(outcome, transform(lalonde, treat = 1)) - predict(outcome, transform(lalonde, treat = 0))))

completed <- mice(mgus[c("male", "age", "hgb", "creat", "mspike")], m = 50, seed = 1, printFlag = FALSE)
pooled <- summary(pool(with(completed, lm(creat ~ male))))
show("mice", pooled$estimate[2], pooled$std.error[2])
