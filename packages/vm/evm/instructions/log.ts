import { wordToHash } from "../../../types/index.js";
import type { Frame } from "../frame.js";

export function log(topicCount: number): (frame: Frame) => void {
  return (frame) => {
    const { gas } = frame.rules;
    const data = frame.popMemory();
    frame.charge(topicCount * gas.logTopic + data.length * gas.logByte);
    frame.requireWritable();
    const topics = Array.from({ length: topicCount }, () => wordToHash(frame.pop()));
    frame.state.logs.push({ address: frame.account.address, topics, data: data.slice() });
  };
}
