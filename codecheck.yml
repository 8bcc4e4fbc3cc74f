---
# `./run snakemake --cores 8 accept` keeps `papers` and `manifest` up to date, and leaves the rest.
version: https://codecheck.org.uk/spec/config/1.0/
manifest:
- file: tables/claims.csv
  comment: The verdict on every claim
- file: tables/bayesian/one_facility.csv
  comment: 'bayesian: Tables 1 and 2: best percentiles for one facility'
- file: tables/bayesian/two_facilities.csv
  comment: 'bayesian: Tables 1 and 3: best percentiles for two facilities'
- file: tables/bayesian/ratios.csv
  comment: 'bayesian: Bayesian ratios'
- file: tables/bayesian/equilibrium_ratios.csv
  comment: 'bayesian: Bayesian ratios against true equilibria'
- file: tables/bayesian/rates.csv
  comment: 'bayesian: Convergence rates'
- file: tables/bayesian/more_facilities.csv
  comment: 'bayesian: More than two facilities'
- file: figures/bayesian/more-facilities.png
  comment: 'bayesian: More than two facilities'
- file: figures/bayesian/figure-1.png
  comment: 'bayesian: Figure 1: median and decile'
- file: figures/bayesian/figure-2.png
  comment: 'bayesian: Figure 2: Bayesian ratio, one facility'
- file: figures/bayesian/figure-3.png
  comment: 'bayesian: Figure 3: error, one facility'
- file: figures/bayesian/figure-4.png
  comment: 'bayesian: Figure 4: Bayesian ratio and error, two facilities'
- file: figures/bayesian/figure-5.png
  comment: 'bayesian: Figure 5: Bayesian ratio, one facility'
- file: figures/bayesian/figure-6.png
  comment: 'bayesian: Figure 6: error, one facility'
- file: figures/bayesian/figure-7.png
  comment: 'bayesian: Figure 7: Bayesian ratio, two facilities'
- file: figures/bayesian/figure-8.png
  comment: 'bayesian: Figure 8: error, two facilities'
- file: figures/scarce/figure-1.png
  comment: 'scarce: Figure 1: Two equilibria on the line'
- file: figures/scarce/figure-2.png
  comment: 'scarce: Figure 2: Side-By-Side on both axes'
- file: figures/scarce/figure-3.png
  comment: 'scarce: Figure 3: Wide-Gap with All-In-One'
- file: figures/scarce/figure-4.png
  comment: 'scarce: Figure 4: Both facilities at the medians'
- file: figures/scarce/figure-5.png
  comment: 'scarce: Figure 5: Bayesian ratio, balanced capacities'
- file: figures/scarce/figure-6.png
  comment: 'scarce: Figure 6: Average-Case ratio, balanced capacities'
- file: figures/scarce/figure-7.png
  comment: 'scarce: Figure 7: Bayesian ratio, unbalanced capacities'
- file: figures/scarce/figure-8.png
  comment: 'scarce: Figure 8: Average-Case ratio, unbalanced capacities'
- file: figures/scarce/figure-9.png
  comment: 'scarce: Figure 9: Bayesian ratio, mixed populations with weights of our choice'
- file: figures/scarce/figure-10.png
  comment: 'scarce: Figure 10: Average-Case ratio, mixed populations'
- file: tables/scarce/worst_case.csv
  comment: 'scarce: Exact worst cases for two facilities'
- file: tables/scarce/worst_case_more.csv
  comment: 'scarce: Exact worst cases for more facilities'
- file: figures/scarce/worst-case-map.png
  comment: 'scarce: Printed ratios and best classes'
- file: tables/scarce/ratios.csv
  comment: 'scarce: Simulated ratios'
- file: tables/scarce/limits.csv
  comment: 'scarce: Bayesian ratios in the limit'
- file: figures/scarce/limit-ratios.png
  comment: 'scarce: The three mechanisms in the limit'
- file: figures/ranking/figure-1.png
  comment: 'ranking: Figure 1: equal capacities'
- file: figures/ranking/figure-2.png
  comment: 'ranking: Figure 2: unequal capacities'
- file: figures/ranking/figure-3.png
  comment: 'ranking: Figure 3: the relative error of the limit'
- file: figures/ranking/tuned.png
  comment: 'ranking: The ERM tuned to each population'
- file: figures/ranking/convergence.png
  comment: 'ranking: Convergence to the limit'
- file: figures/ranking/theorem-map.png
  comment: 'ranking: Where Theorem 5.3 is not optimal'
- file: tables/ranking/limits.csv
  comment: 'ranking: Limit ratios'
- file: tables/ranking/ratios.csv
  comment: 'ranking: Simulated ratios'
- file: tables/ranking/convergence.csv
  comment: 'ranking: Ratios for many agents'
- file: tables/axioms/mechanisms.csv
  comment: 'axioms: The mechanisms'
- file: figures/axioms/mechanisms.png
  comment: 'axioms: The mechanisms at a glance'
- file: tables/axioms/existence.csv
  comment: 'axioms: Where the three axioms are compatible'
- file: figures/axioms/existence.png
  comment: 'axioms: Where the axioms are compatible with two facilities'
- file: tables/axioms/bounds.csv
  comment: 'axioms: Lower bounds on the ratios'
- file: figures/beyond/best-ranks.png
  comment: 'beyond: The best ranks against the limit''s'
- file: tables/beyond/best_ranks.csv
  comment: 'beyond: The best ranks for each number of agents'
- file: figures/beyond/objectives.png
  comment: 'beyond: The best ERM for other objectives'
- file: tables/beyond/objectives.csv
  comment: 'beyond: Designs for other objectives'
- file: figures/beyond/nash.png
  comment: 'beyond: Nash welfare for one scarce facility'
- file: tables/beyond/nash.csv
  comment: 'beyond: Designs for Nash welfare'
- file: figures/beyond/correlated.png
  comment: 'beyond: Correlated agents and one scarce facility'
- file: tables/beyond/correlated.csv
  comment: 'beyond: Designs for correlated agents'
- file: figures/beyond/plane-median.png
  comment: 'beyond: The median''s worst cases in the plane'
- file: tables/beyond/plane_median.csv
  comment: 'beyond: The median''s worst-case ratio in two metrics'
- file: tables/beyond/plane_lies.csv
  comment: 'beyond: Lies that pay in the plane'
- file: figures/beyond/best-ratios.png
  comment: 'beyond: Where the best ratio is known'
- file: tables/beyond/best_ratios.csv
  comment: 'beyond: The best known ratios for two facilities'
- file: tables/beyond/random_dictatorship.csv
  comment: 'beyond: Serial dictatorship in a random order'
papers:
- title: Designing Optimal Mechanisms to Locate Facilities with Insufficient Capacity for Bayesian Agents
  authors:
  - name: Gennaro Auricchio
  - name: Jie Zhang
  reference: https://arxiv.org/abs/2412.00563
- title: Mechanism Design for Locating Facilities with Capacities with Insufficient Resources
  authors:
  - name: Gennaro Auricchio
  - name: Harry J. Clough
  - name: Jie Zhang
  reference: https://arxiv.org/abs/2407.18547
- title: Extended Ranking Mechanisms for the m-Capacitated Facility Location Problem in Bayesian Mechanism
    Design
  authors:
  - name: Gennaro Auricchio
  - name: Jie Zhang
  - name: Mengxiao Zhang
  reference: https://arxiv.org/abs/2312.16034
- title: Strategy Proof Mechanisms for Facility Location with Capacity Limits
  authors:
  - name: Toby Walsh
