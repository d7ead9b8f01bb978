# The R commands behind ComparatorReferenceTests and SurveyDesignReferenceTests. Run it from the repository root.
# R 4.2.2, survival 3.5-3, survey 4.1-1, Matching 4.10-8.
suppressMessages({library(survival);library(survey);library(Matching)}); options(digits=12)
p=function(n,...) cat(n,format(c(...),digits=11),"\n")
d=read.csv("data/rotterdam.csv"); f=hormon~age+meno+size+grade+nodes+pgr+er+chemo
g=glm(f,binomial,d,control=list(epsilon=1e-14)); p("se",sqrt(diag(vcov(g)))[c(1,2,7)])
gp=glm(f,binomial("probit"),d,control=list(epsilon=1e-14,maxit=99)); p("sep",sqrt(diag(vcov(gp)))[c(1,2,7)])
e=fitted(g); d$w=ifelse(d$hormon==1,1/e,1/(1-e))
for(t in c("breslow","efron")){ m=coxph(Surv(dtime,death)~hormon+age+size+nodes,d,weights=w,robust=TRUE,ties=t,control=coxph.control(eps=1e-12,toler.chol=1e-14)); p(t,coef(m)[1],sqrt(vcov(m)[1,1]))}
m=coxph(Surv(dtime,death)~hormon,d,cluster=year,ties="breslow"); p("cluster",sqrt(vcov(m)),length(unique(d$year)))
s=summary(survfit(Surv(dtime,death)~hormon,d,weights=w,robust=TRUE,id=pid,conf.type="log-log"),times=1825); p("km",s$surv,s$std.err,s$lower,s$upper)
s=summary(survfit(Surv(dtime,death)~hormon,d),rmean=3650)$table; p("rmst",s[,"rmean"],s[,"se(rmean)"])
for(k in 1:3){ w=list(ifelse(d$hormon==1,mean(d$hormon)/e,(1-mean(d$hormon))/(1-e)),ifelse(d$hormon==1,1-e,e),d$w*(e>=.05&e<=.95))[[k]]; dd=d[w>0,]; dd$v=w[w>0]; p("variant",coef(coxph(Surv(dtime,death)~hormon,dd,weights=v,ties="breslow")))}
tau=3650; y=pmin(d$dtime,tau); full=d$death==1|d$dtime>=tau; v=numeric(nrow(d))
for(a in 0:1){i=d$hormon==a; G=survfit(Surv(y[i]+.5*!full[i],!full[i])~1); v[i]=full[i]/stepfun(G$time,c(1,G$surv))(y[i])}
v[!full]=0; p("tian",coef(lm(y~hormon+age+size+nodes,d,weights=v))[2])
l=read.csv("data/lalonde.csv"); X=as.matrix(l[,c("age","educ","re74","re75")])
for(W in 1:2) p("cov",Match(l$re78,l$treat,X,M=2,Weight=W,estimand="ATE",distance.tolerance=1e-14)$est)
e=fitted(glm(treat~age+educ+race+married+nodegree+re74+re75,binomial,l,control=list(epsilon=1e-14)))
m1=predict(lm(re78~age+educ+re75,l,subset=treat==1),l); m0=predict(lm(re78~age+educ+re75,l,subset=treat==0),l); A=l$treat; Y=l$re78
p("aipw",mean(m1+A*(Y-m1)/e-m0-(1-A)*(Y-m0)/(1-e))); p("ht",mean(A*Y/e-(1-A)*Y/(1-e)))
el=function(i,m){g=scale(cbind(e,m),TRUE,apply(cbind(e,m),2,sd))[i,]; r=c(0,0); for(k in 1:200){u=drop(1+g%*%r); r=r+.5*solve(crossprod(g/u),colSums(g/u))}; weighted.mean(Y[i],1/drop(1+g%*%r))}
p("mrw",el(A==1,m1)-el(A==0,m0))
p("stratum",{o=sort(e[A==1]); s=findInterval(e,(o[37*1:4]+o[37*1:4+1])/2); sum(tapply(A,s,sum)*(tapply(Y*A,s,sum)/tapply(A,s,sum)-tapply(Y*(1-A),s,sum)/tapply(1-A,s,sum)))/sum(A)})
n=read.csv("data/nhanes.csv"); n$N=n$SDMVSTRA-70
D=function(x,...) svydesign(~SDMVPSU,strata=~SDMVSTRA,weights=~WTMEC2YR,nest=TRUE,data=x,...)
M=function(nm,x){r=svymean(~HI_CHOL,subset(x,RIAGENDR==2&!is.na(HI_CHOL))); p(nm,coef(r),SE(r))}
M("lin",D(n)); M("jk",as.svrepdesign(D(n),"JKn",mse=TRUE)); M("fpc",D(n,fpc=~N)); M("fpcjk",as.svrepdesign(D(n,fpc=~N),"JKn",mse=TRUE))
M("sub",subset(D(n),race==4&agecat=="(59,Inf]")); p("df",degf(subset(D(n),race==4&agecat=="(59,Inf]"&!is.na(HI_CHOL))))
lone=n; lone$SDMVPSU[lone$SDMVSTRA==75]=1
for(o in c("certainty","adjust")){options(survey.lonely.psu=o); M(o,D(lone))}
lone$SDMVPSU[lone$SDMVSTRA==75]=9; lone$SDMVSTRA[lone$SDMVSTRA==75]=76; M("collapse",D(lone))
r=svyglm(I(RIAGENDR==2)~factor(race)+agecat,subset(D(n),!is.na(HI_CHOL)),family=quasibinomial,control=list(epsilon=1e-14)); p("svyglm",coef(r)[2],SE(r)[2])
r=svyglm(HI_CHOL~I(RIAGENDR==2),D(n),family=quasibinomial,control=list(epsilon=1e-14)); p("or",coef(r)[2],SE(r)[2])
k=n[!is.na(n$HI_CHOL),]; R=sapply(0:15,function(j) k$WTMEC2YR*ifelse((sapply(bitwAnd(j,k$SDMVSTRA-74),function(b) sum(as.integer(intToBits(b))))+k$SDMVPSU)%%2==0,1.5,.5))
M("fay",svrepdesign(data=k,repweights=R,weights=~WTMEC2YR,type="Fay",rho=.5,mse=TRUE))
d$one=100+d$age; m=svycoxph(Surv(dtime,death)~hormon,svydesign(~year,weights=~one,data=d),method="breslow"); p("svycox",coef(m),SE(m))
