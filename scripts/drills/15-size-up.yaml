version: 1
name: Size-up
description: Give the first report from a fire, and take command
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, and will be first at a fire. Repeat the address back when you are sent.

  When you arrive, paint the picture for those still on the way: the building's height and kind, what is showing, and where.
  Then say what you will do, and take command.
groups:
  - name: Fire
    members: [{name: Dispatch, priority: 7}, Engine 2, Truck 1]
vary:
  address:
    - {number: "42", street: Church}
    - {number: "75", street: Market}
    - {number: "36", street: Station}
  building:
    - {height: [two story, two floors], kind: [house, home, residence, dwelling], showing: smoke, place: [roof, attic]}
    - {height: [three story, three floors], kind: [apartment building, apartment], showing: [flames, fire], place: [rear, back, Charlie side]}
    - {height: [one story, single story], kind: warehouse, showing: smoke, place: [front, Alpha side]}
    - {height: [two story, two floors], kind: school, showing: [flames, fire], place: [basement, cellar]}
  hydrant: [at the corner, across the street, behind the building]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 5}
  - {check: length, weight: 2}
  - dead-air
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Dispatch, say: "Engine 2 and Truck 1, Dispatch. A building fire at {number} {street} Street."}
  - who: Engine 2
    say: "Dispatch, Engine 2. Responding to {number} {street} Street."
    situation: Repeat the address back.
    expect: {number: "{number}", street: "{street}"}
  - {who: Truck 1, say: "Dispatch, Truck 1. Responding to {number} {street} Street."}
  - {who: Dispatch, say: "Engine 2, Dispatch. The nearest hydrant is {hydrant}."}
  - {after: [8s, 10s], prompt: "You arrive at a {height} {kind}. You see {showing} at the {place}."}
  - who: Engine 2
    say: "Dispatch, Engine 2. On scene. A {height} {kind}, with {showing} showing from the {place}."
    situation: Give your size-up.
    expect: {height: "{height}", building: "{kind}", conditions: "{showing}", location: "{place}"}
    retries: 2
    within: 20s
  - who: Dispatch
    say: "Engine 2, Dispatch. A {height} {kind}, with {showing} showing from the {place}. What are your actions?"
    prompt: It is safe to go in with a line. No chief is here yet.
  - who: Engine 2
    say: "Dispatch, Engine 2. We are going in with a line. Engine 2 is taking command."
    situation: Say what you will do, and who is in charge.
    expect: {action: [line, attack, offensive, going in, hose], command: [command, in charge]}
    within: 20s
  - {who: Dispatch, say: "All units, Dispatch. Engine 2 has command."}
  - {ask: "Where is the nearest hydrant?", choices: [at the corner, across the street, behind the building, next door], answer: "{hydrant}"}
  - {do: end}
