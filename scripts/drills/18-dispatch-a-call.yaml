version: 1
name: Dispatch a call
description: Send the right unit to the right place, and catch a wrong read-back
duration: 5m
operator: Dispatch
briefing: |
  You are Dispatch. Engine 2 takes fires, and Medic 5 takes the sick and the injured.

  Call the unit, and give the kind of call and the address.
  Listen to the read-back: if it is wrong, say so and give the address again. Repeat each change of status back.
groups:
  - name: Dispatch channel
    members: [{name: Dispatch, priority: 7}, Engine 2, Medic 5]
vary:
  fire:
    - {burning: kitchen, number: "42", street: Church, misheard: "62"}
    - {burning: garage, number: "75", street: Market, misheard: "79"}
    - {burning: chimney, number: "36", street: Station, misheard: "63"}
  illness:
    - {complaint: [chest pain, chest, heart], place: library}
    - {complaint: [a broken leg, leg], place: stadium}
    - {complaint: [trouble breathing, breathing, breath], place: post office}
    - {complaint: [a head injury, head], place: airport}
  need: [a second engine, the gas company, the police]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 5}
  - {check: length, limit: 12s}
  - dead-air
  - {check: questions, required: yes}
script:
  - {at: 2s, prompt: "A caller reports a {burning} fire at {number} {street} Street."}
  - who: Dispatch
    say: "Engine 2, Dispatch. Respond to a {burning} fire at {number} {street} Street."
    situation: Send the right unit.
    expect: {unit: Engine 2, kind of call: fire, number: "{number}", street: "{street}"}
    retries: 2
    within: 20s
  - {who: Engine 2, say: "Dispatch, Engine 2. Responding to {misheard} {street} Street.", prompt: "Your call sheet has {number} {street} Street."}
  - who: Dispatch
    say: "Engine 2, Dispatch. Negative. The address is {number} {street} Street."
    situation: Was the read-back right? Answer it.
    expect: {number: "{number}"}
  - {who: Engine 2, say: "Dispatch, Engine 2. Responding to {number} {street} Street."}

  - {after: [5s, 7s], prompt: "A caller reports a woman with {complaint} at the {place}."}
  - who: Dispatch
    say: "Medic 5, Dispatch. Respond to a woman with {complaint} at the {place}."
    situation: Send the right unit.
    expect: {unit: Medic 5, complaint: "{complaint}", location: "{place}"}
    retries: 2
    within: 20s
  - {who: Medic 5, say: "Dispatch, Medic 5. Responding to the {place}."}
  - {after: [3s, 5s], who: Engine 2, say: "Dispatch, Engine 2. On scene. We will need {need}."}
  - who: Dispatch
    say: "Engine 2, Dispatch. I show you on scene. Sending {need}."
    situation: Repeat their status, and what you will send.
    expect: {status: [on scene, arrived, at the scene], request: "{need}"}
  - {ask: "Where did Medic 5 go?", choices: [library, stadium, post office, airport, school], answer: "{place}"}
  - {do: end}
