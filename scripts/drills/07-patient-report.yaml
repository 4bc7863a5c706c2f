version: 1
name: Patient report
description: Ambulance - take a call and give a short report
duration: 5m
operator: Medic 5
briefing: |
  You are Medic 5. Repeat the call back. From the scene give the patient's age, complaint and vital signs.
  When you leave, give the hospital and your time of arrival.

  Plan each message before you key up: the channel is shared.
groups:
  - name: Ambulance
    queueing: yes
    members: [{name: Dispatch, priority: 7}, Medic 5, Medic 9]
vary:
  trip:
    - {hospital: County General, minutes: five}
    - {hospital: Memorial, minutes: twelve}
    - {hospital: Riverside, minutes: ten}
  place: [library, post office]
  patient:
    - {age: "64", pulse: "110", pressure: 150 over 90}
    - {age: "72", pulse: "96", pressure: 140 over 80}
    - {age: "58", pulse: "120", pressure: 100 over 60}
    - {age: "47", pulse: "88", pressure: 160 over 90}
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: length, weight: 2}
  - {check: dead-air, weight: 2}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Dispatch, say: "Medic 5, Dispatch. Respond to a sick man at the {place}. The caller will meet you at the side door."}
  - who: Medic 5
    say: "Dispatch, Medic 5. Responding to the {place}."
    situation: Repeat where you are going.
    expect: {location: "{place}"}
  - {who: Medic 9, say: "Dispatch, Medic 9. Two patients at this location. Both have minor injuries."}
  - {who: Dispatch, say: "Medic 9, Dispatch. Received."}
  - after: [3s, 5s]
    who: Dispatch
    say: "Medic 5, Dispatch. Give me a patient report."
    prompt: "A man of {age} holds his chest in pain. Your monitor shows pulse {pulse}, pressure {pressure}."
  - who: Medic 5
    say: "Dispatch, Medic 5. Male, age {age}, with chest pain. Pulse {pulse}. Blood pressure {pressure}."
    situation: Give his age, complaint and vital signs.
    expect: {age: "{age}", complaint: chest, pulse: "{pulse}", blood pressure: "{pressure}"}
    retries: 2
    within: 20s
  - who: Dispatch
    say: "Medic 5, Dispatch. Take him to {hospital}. Give me your time of arrival."
    prompt: "Your map shows {minutes} minutes to the hospital."
  - who: Medic 5
    say: "Dispatch, Medic 5. Transporting to {hospital}. We will arrive in {minutes} minutes."
    situation: Say where you are going, and when you will be there.
    expect: {hospital: "{hospital}", time of arrival: "{minutes} minutes"}
  - {who: Dispatch, say: "Medic 5, Dispatch. I will tell them, {minutes} minutes."}
  - {who: Medic 9, say: "Dispatch, Medic 9. Assignment complete. We are available for another task."}
  - {ask: "Which hospital are you going to?", choices: [County General, Memorial, Riverside, University], answer: "{hospital}"}
  - {do: end}
