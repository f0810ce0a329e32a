//! What pages say in words and hold as data. `tests/browser` checks how they behave.

use std::io;

use flowtime::{Expansion, Network, Number, Settings, Solution, Tradeoff};
use flowtime_formats::Answer;
use flowtime_report::write_report;
use serde_json::{Value, json};

/// Seven units: at cost 7 by 17/2 on the slow arc, and sooner with the dear one.
fn shop() -> Network {
    network(&[("depot", "shop", 2, 5, 1), ("depot", "shop", 9, 1, 4)], &[("depot", 7), ("shop", -7)])
}

fn network(arcs: &[(&str, &str, i64, i64, i64)], supplies: &[(&str, i64)]) -> Network {
    let mut builder = Network::builder();
    for &(from, to, capacity, transit, cost) in arcs {
        let (from, to) = (builder.node(from), builder.node(to));
        builder.arc(from, to, capacity, transit, cost).unwrap();
    }
    for &(name, supply) in supplies {
        let node = builder.node(name);
        builder.supply(node, supply);
    }
    builder.build().unwrap()
}

fn solved(network: &Network) -> Solution {
    flowtime::solve(network, &Settings::default()).unwrap().solved().unwrap()
}

struct Page(String);

impl Page {
    fn titled(network: &Network, answer: Answer, title: &str) -> Page {
        let mut bytes = Vec::new();
        write_report(&mut bytes, network, &answer, title).unwrap();
        Page(String::from_utf8(bytes).unwrap())
    }

    fn showing(network: &Network, answer: Answer) -> Page {
        Page::titled(network, answer, "")
    }

    fn of(network: &Network, solution: &Solution) -> Page {
        Page::showing(network, Answer::Solution(solution.clone()))
    }

    fn between(&self, start: &str, end: &str) -> &str {
        self.0.split_once(start).unwrap().1.split_once(end).unwrap().0
    }

    fn data(&self) -> Value {
        serde_json::from_str(self.between("id=\"data\">", "</script>")).unwrap()
    }

    /// The texts at the top of the page, with `|` between them.
    fn header(&self) -> String {
        let texts = self.between("<header>", "</header>").split('<').filter_map(|part| part.split_once('>'));
        let texts: Vec<_> = texts.map(|(_, text)| text.trim()).filter(|text| !text.is_empty()).collect();
        texts.join("|").replace('\u{a0}', " ")
    }

    #[track_caller]
    fn assert_says(&self, part: &str) {
        assert!(self.header().contains(part), "{part:?} is not in {:?}", self.header());
    }
}

#[test]
fn a_plan_states_its_cost_horizon_proof_and_bottleneck() {
    let page = Page::of(&shop(), &solved(&shop()));
    assert_eq!(
        page.header(),
        "Everything arrives by time 8.5, at a cost of 7|Cost|7|The least possible|Horizon|8.5|All delivered|\
         Status|Proved optimal|No plan this cheap is quicker|What holds it up|\
         An amount of 7 must pass depot → shop at full capacity, on its way from source depot."
    );
    let data = page.data();
    assert_eq!((&data["admissible"], &data["cut"]["arcs"]), (&json!([0]), &json!([0])));
    assert_eq!(data["motion"]["rates"], json!([[1, 0, 2, 3.5, 0], []]));
}

#[test]
fn a_gap_is_rounded_up_and_never_called_optimal() {
    let mut solution = solved(&shop());
    solution.lower_bound = Number::ratio(25, 3);
    Page::of(&shop(), &solution)
        .assert_says("Within 2% of optimal|No plan this cheap ends before about 8.33333 (25/3)");
    solution.lower_bound = Number::ratio(8_499_999, 1_000_000);
    Page::of(&shop(), &solution).assert_says("Status|Within 0.01% of optimal");
    solution.lower_bound = Number::ZERO;
    Page::of(&shop(), &solution).assert_says("Status|Not proved quickest");
}

#[test]
fn costs_that_played_no_part_are_not_called_least_and_admit_no_arcs() {
    let mut settings = Settings::default();
    settings.ignore_costs = true;
    let page = Page::of(&shop(), &flowtime::solve(&shop(), &settings).unwrap().solved().unwrap());
    page.assert_says("Cost|28|Not minimised: costs were ignored|Horizon|about|1.77778|Exactly 16/9");
    assert_eq!(page.data()["admissible"], Value::Null);

    let free = network(&[("a", "b", 1, 1, 0)], &[("a", 1), ("b", -1)]);
    let page = Page::of(&free, &solved(&free));
    page.assert_says("Cost|0|No arc has a cost|Horizon|2|All delivered|Status|Proved optimal|No plan is quicker");
    assert_eq!(page.data()["admissible"], Value::Null);
}

#[test]
fn names_and_headlines_never_become_markup() {
    let name = "</script><!--<b>&";
    let network = network(&[(name, "shop", 2, 5, 1)], &[(name, 7), ("shop", -7)]);
    let ranking = flowtime::bottlenecks(&network, 1, &Settings::default(), &()).unwrap().solved().unwrap();
    for page in [Page::titled(&network, Answer::Bottlenecks(ranking), name), Page::of(&network, &solved(&network))] {
        assert!(!page.0.contains("<b>") && !page.0.contains("<!--"));
        page.assert_says("&lt;/script&gt;&lt;!--&lt;b&gt;&amp;");
        assert_eq!(page.data()["nodes"]["name"][0], name);
    }
}

fn curve(step: Option<Number>) -> Tradeoff {
    let mut expansion = Expansion::default();
    expansion.step = step;
    flowtime::tradeoff(&shop(), 1, &expansion, &Settings::default(), &()).unwrap().solved().unwrap()
}

#[test]
fn a_tradeoff_states_what_speed_costs() {
    let page = Page::showing(&shop(), Answer::Tradeoff(curve(None)));
    page.assert_says("sooner costs 21 more|Quickest plan|");
    page.assert_says("Proved optimal");
    assert_eq!(page.data()["points"].as_array().unwrap()[1..], [json!([5.0, 28.0]), json!([8.5, 7.0])]);
}

#[test]
fn a_tradeoff_from_rounded_times_or_a_stopped_search_calls_no_cost_least() {
    let mut stopped = curve(None);
    stopped.points[1].cost_bound = Number::ONE;
    for (curve, reason) in [(curve(Some(2.into())), "rounded up to steps of 2"), (stopped, "The search stopped early")]
    {
        let page = Page::showing(&shop(), Answer::Tradeoff(curve));
        for claim in ["more in the plans found|Quickest plan found|", "Status|Not proved least", reason] {
            page.assert_says(claim);
        }
    }
}

#[test]
fn an_earliest_arrival_is_called_best_only_at_the_times_that_are_proved() {
    let network = shop();
    for (step, claim) in [(None, "Best at every moment"), (Some(&Number::from(2)), "more at any multiple of 2")] {
        let found = flowtime::earliest_arrival(&network, step, &Settings::default(), &()).unwrap().solved().unwrap();
        let page = Page::showing(&network, Answer::EarliestArrival(found));
        page.assert_says(claim);
        page.assert_says("Amount|7|");
        assert_eq!(page.data()["earliest"], true);
    }
}

#[test]
fn a_maximum_flow_states_its_amount_and_names_its_cut() {
    let network = shop();
    let flow = flowtime::max_flow(&network, &6.into(), &Settings::default(), &()).unwrap();
    let page = Page::showing(&network, Answer::MaxFlow(flow));
    page.assert_says("At most 47 can arrive by time 6|Amount|47|If the sources never run out");
    page.assert_says("Marked on the map: 2 arcs. No more can get through these in the time.");
}

#[test]
fn a_saving_is_promised_only_where_it_is_confirmed() {
    let page = |network: &Network, checks| {
        let found = flowtime::bottlenecks(network, checks, &Settings::default(), &()).unwrap().solved().unwrap();
        Page::showing(network, Answer::Bottlenecks(found))
    };
    page(&shop(), 1).assert_says("Widening depot → shop saves the most time");
    page(&shop(), 1).assert_says("Saving|1.75|");
    page(&shop(), 0).assert_says("may save the most time");
    let twins = network(&[("a", "b", 2, 1, 0), ("b", "c", 2, 1, 0)], &[("a", 8), ("c", -8)]);
    page(&twins, 2).assert_says("Widening one place alone saves no time");
}

#[test]
fn a_number_too_large_to_draw_is_refused_before_anything_is_written() {
    let (mut solution, mut bytes) = (solved(&shop()), Vec::new());
    solution.horizon = "1e200".parse().unwrap();
    let error = write_report(&mut bytes, &shop(), &Answer::Solution(solution), "").unwrap_err();
    assert_eq!((error.kind(), bytes.len()), (io::ErrorKind::InvalidInput, 0));
}
